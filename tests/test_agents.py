"""The example agents, offline: each framework's scripted model against the real server."""

import runpy

import pytest

from tests.processes import ROOT

# The frameworks' own deprecation warnings are not ours to mend.
pytestmark = [pytest.mark.agents, pytest.mark.anyio, pytest.mark.filterwarnings("ignore")]
CALL = {"pair": "EURUSD", "spot": 1.1, "forward": 1.11, "term": "180D"}
ANSWER = "1.818% a year"


@pytest.fixture(autouse=True)
def no_tracing(monkeypatch):
    monkeypatch.setenv("LANGSMITH_TRACING", "false")
    monkeypatch.setenv("OPENAI_AGENTS_DISABLE_TRACING", "1")


def ask(example, model):
    return runpy.run_path(str(ROOT / "examples" / example))["ask"](model, "What is the premium?")


async def test_pydantic_ai():
    from pydantic_ai.messages import ModelResponse, TextPart, ToolCallPart
    from pydantic_ai.models.function import FunctionModel

    def script(messages, info):
        if len(messages) == 1:
            return ModelResponse([ToolCallPart("compute_premium", CALL)])
        return ModelResponse([TextPart(messages[-1].parts[0].content["summary"])])

    assert ANSWER in await ask("agent_pydantic_ai.py", FunctionModel(script))


async def test_langchain():
    from langchain_core.language_models.fake_chat_models import GenericFakeChatModel
    from langchain_core.messages import AIMessage

    heard = []

    class Scripted(GenericFakeChatModel):
        def bind_tools(self, tools, **_):
            return self

        def _generate(self, messages, *others, **named):
            heard.append(messages[-1].text)
            return super()._generate(messages, *others, **named)

    call = AIMessage("", tool_calls=[{"name": "compute_premium", "args": CALL, "id": "1"}])
    assert await ask("agent_langchain.py", Scripted(messages=iter([call, "Done."]))) == "Done."
    assert ANSWER in heard[-1]


async def test_openai_agents():
    from agents.testing import ScriptedModel, assistant_message, function_call

    model = ScriptedModel(
        [[function_call("compute_premium", CALL, call_id="1")], [assistant_message("Done.")]]
    )
    assert await ask("agent_openai.py", model) == "Done."
    assert ANSWER in str(model.calls[-1].input[-1])
