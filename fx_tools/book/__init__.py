"""Tables in (CSV, Excel, pasted text) and reports out."""
