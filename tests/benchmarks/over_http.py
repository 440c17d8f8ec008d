"""Throughput with 64 clients, against the one-tool server. Every answer is checked."""

import asyncio
import math
import subprocess
import time

from tests.benchmarks.over_stdio import BASELINE
from tests.benchmarks.rows import Row, medians
from tests.processes import HEADERS, free_port, http_server, listening, messages_in, premium_call

# Each server gets its 10,000 calls in five turns.
CLIENTS, TURNS, CALLS = 64, 5, 2_000


async def body_of(reader):
    head = (await reader.readuntil(b"\r\n\r\n")).lower()
    assert head.startswith(b"http/1.1 200"), head
    if b"content-length:" in head:
        return await reader.readexactly(int(head.partition(b"content-length:")[2].split()[0]))
    body = b""
    while size := int(await reader.readline(), 16):
        body += (await reader.readexactly(size + 2))[:-2]
    await reader.readline()
    return body


async def client(port, numbers, field):
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    head = "".join(f"{name}: {value}\r\n" for name, value in HEADERS.items())
    for number in numbers:
        call = premium_call(number)
        start = f"POST /mcp HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nContent-Length: {len(call)}\r\n"
        writer.write(f"{start}{head}\r\n{call}".encode())
        (reply,) = messages_in((await body_of(reader)).decode())
        assert reply["id"] == number
        assert math.isclose(reply["result"]["structuredContent"][field], number / 1e4, rel_tol=1e-6)
    writer.close()


def calls_a_second(port, field):
    async def load():
        numbers = iter(range(1, CALLS + 1))
        async with asyncio.timeout(300):
            await asyncio.gather(*(client(port, numbers, field) for _ in range(CLIENTS)))

    started = time.perf_counter()
    asyncio.run(load())
    return CALLS / (time.perf_counter() - started)


def throughput():
    port = free_port()
    with http_server(stderr=subprocess.DEVNULL) as server, listening([*BASELINE, port], port):
        ours, baseline = medians(
            TURNS,
            lambda _: calls_a_second(server.port, "base_premium_pct"),
            lambda _: calls_a_second(port, "result"),
        )
    yield Row("HTTP, 64 clients, 10,000 checked calls", ours, baseline, "/s", 1.0, at_least=True)
