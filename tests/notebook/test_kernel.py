"""Drives the kernel with jupyter_client, on loopback ports. `.ci/notebook` runs it."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

import nbformat
import zmq
from jupyter_client.manager import KernelManager
from jupyter_client.session import Session
from nbclient import NotebookClient

PROGRAM = os.environ["CLIFFORD"]
NOTEBOOK = Path(__file__).parents[2] / "examples" / "form_to_macro.ipynb"
WAIT = 30
NINE = r"$\displaystyle 9$"
Message = dict[str, Any]


def setUpModule() -> None:
    folder = unittest.enterModuleContext(tempfile.TemporaryDirectory())
    os.environ["JUPYTER_DATA_DIR"] = os.environ["JUPYTER_RUNTIME_DIR"] = folder
    subprocess.run([PROGRAM, "--install-kernel", "--memory", "64"], check=True)


class Running(unittest.TestCase):
    def setUp(self) -> None:
        self.manager = KernelManager(kernel_name="clifford", ip="127.0.0.1")
        self.manager.start_kernel()
        self.addCleanup(self.manager.shutdown_kernel, now=True)
        self.client = self.manager.client()
        self.client.start_channels()
        self.addCleanup(self.client.stop_channels)
        self.client.wait_for_ready(timeout=WAIT)

    def output(self, request: str, until: str = "idle") -> list[Message]:
        """What is published for a request, up to a message of one type or state."""
        messages: list[Message] = []
        while True:
            message = self.client.get_iopub_msg(timeout=WAIT)
            if message["parent_header"].get("msg_id") == request:
                messages.append(message)
                if until in (message["msg_type"], message["content"].get("execution_state")):
                    return messages

    def reply(self, request: str) -> Any:
        while True:
            message = self.client.get_shell_msg(timeout=WAIT)
            if message["parent_header"]["msg_id"] == request:
                return message["content"]

    def results(self, code: str) -> list[str]:
        request = self.client.execute(code)
        self.assertEqual(self.reply(request)["status"], "ok")
        shown = (x["content"].get("data") for x in self.output(request))
        return [data["text/plain"] for data in shown if data]

    def test_a_cell_shows_text_and_latex_in_order(self) -> None:
        request = self.client.execute('e2 &w e1; print(1/2); printf("a"); WARNING("b"): "c";')
        messages = self.output(request)
        self.assertEqual(
            " ".join(x["msg_type"] for x in messages),
            "status execute_input execute_result display_data stream stream execute_result status",
        )
        latex = r"$\displaystyle -e_{1} \wedge e_{2}$"
        self.assertEqual(
            messages[2]["content"]["data"], {"text/plain": "-e1we2", "text/latex": latex}
        )
        self.assertEqual(messages[5]["content"], {"name": "stderr", "text": "warning: b\n"})
        self.assertEqual(messages[6]["content"]["data"], {"text/plain": '"c"'})
        self.assertEqual(self.reply(request)["execution_count"], 1)

    def test_a_silent_cell_shows_nothing_and_is_not_counted(self) -> None:
        request = self.client.execute("x := 4;", silent=True)
        self.assertEqual([x["msg_type"] for x in self.output(request)], ["status", "status"])
        self.assertEqual(self.reply(request)["execution_count"], 0)
        self.assertEqual(self.results("x;"), ["4"])

    def test_no_output_of_a_long_loop_is_lost(self) -> None:
        self.assertEqual(self.results("for k to 3000 do k od;"), [str(k + 1) for k in range(3000)])

    def test_variables_outlive_an_error(self) -> None:
        request = self.client.execute("x := 2: reverson(e1); x := 3:")
        reply = self.reply(request)
        self.assertEqual(reply["evalue"], "there is no function `reverson`")
        self.assertIn("did you mean", self.output(request, "error")[-1]["content"]["traceback"][0])
        self.assertEqual(self.results("x;"), ["2"])

    def test_variables_outlive_an_interrupt_and_waiting_cells_do_not_run(self) -> None:
        endless = self.client.execute("x := 5: print(x): do od;")
        waiting = self.client.execute("x := 6:")
        self.output(endless, "display_data")
        self.assertTrue(self.client.hb_channel.is_beating())
        self.manager.interrupt_kernel()
        self.assertEqual(self.reply(endless)["evalue"], "interrupted")
        aborted = self.reply(waiting)
        self.assertEqual((aborted["status"], aborted["execution_count"]), ("aborted", 1))
        self.assertEqual(self.results("x;"), ["5"])

    def test_the_installed_memory_limit_holds(self) -> None:
        reply = self.reply(self.client.execute("for k do T[k] := cbasis(12) od:"))
        self.assertIn("megabytes of values; the limit is 64", reply["evalue"])

    def test_names_complete_after_wide_characters(self) -> None:
        self.results("gswirl := 1:")
        reply = self.reply(self.client.complete("αβ + gswi(x)", 9))
        self.assertEqual(reply["matches"], ["gswirl", "gswitch"])
        self.assertEqual((reply["cursor_start"], reply["cursor_end"]), (5, 9))

    def test_help_is_given_for_the_name_or_the_call_at_the_cursor(self) -> None:
        for cursor in (2, 4, 12):
            reply = self.reply(self.client.inspect("cinv(f(x) + ", cursor))
            self.assertTrue(reply["data"]["text/plain"].startswith("cinv(a)"))
        self.assertFalse(self.reply(self.client.inspect("unheard", 3))["found"])
        self.assertIn("cinv(a)", self.output(self.client.execute("?cinv"))[2]["content"]["text"])

    def test_settings_complete_before_they_have_values(self) -> None:
        for stem, name in (("Dig", "Digits"), ("dim_", "dim_V")):
            self.assertEqual(self.reply(self.client.complete(stem))["matches"], [name])

    def test_user_expressions_follow_the_cell_and_leave_no_trace(self) -> None:
        wanted = {"square": "x^2", "bad": "1/0", "assignment": "x := 1"}
        request = self.client.execute("x := 3:", user_expressions=wanted)
        values = self.reply(request)["user_expressions"]
        self.assertEqual(values["square"]["data"], {"text/plain": "9", "text/latex": NINE})
        self.assertEqual(values["bad"]["evalue"], "division by zero")
        self.assertEqual(values["assignment"]["status"], "error")
        self.assertEqual(len(self.output(request)), 3)
        self.assertEqual(self.results("%, x;"), ["3, 3"])

    def send(self, kind: str, content: Message) -> str:
        message = self.client.session.msg(kind, content)
        self.client.shell_channel.send(message)
        return str(message["header"]["msg_id"])

    def test_a_comm_with_no_target_is_closed(self) -> None:
        request = self.send("comm_open", {"comm_id": "c", "target_name": "widgets", "data": {}})
        self.assertEqual(self.output(request, "comm_close")[-1]["content"]["comm_id"], "c")

    def test_an_unknown_or_malformed_request_gets_an_error(self) -> None:
        for kind in ("dance_request", "execute_request"):
            self.assertEqual(self.reply(self.send(kind, {}))["status"], "error")

    def test_code_is_complete_incomplete_or_invalid(self) -> None:
        cases = {"for k to 3 do": "incomplete", "1;": "complete", "1 + );": "invalid"}
        for code, status in cases.items():
            self.assertEqual(self.reply(self.client.is_complete(code))["status"], status)

    def test_only_signed_and_new_messages_run(self) -> None:
        socket: zmq.Socket[bytes] = self.enterContext(zmq.Context.instance().socket(zmq.DEALER))
        socket.linger = 0
        socket.connect(f"tcp://127.0.0.1:{self.manager.shell_port}")
        signed = Session(key=self.manager.session.key)

        def frames(session: Session, code: str) -> list[bytes]:
            return session.serialize(session.msg("execute_request", {"code": code}))

        self.results("n := 0:")
        once = frames(signed, "n := n + 1:")
        changed = [*frames(signed, "n := n + 1:")[:-1], b'{"code": "n := 30:"}']
        strangers = [frames(Session(key=key), "n := 20:") for key in (b"other", b"")]
        for message in (once, once, changed, *strangers, [b"noise"], frames(signed, "n;")):
            socket.send_multipart(message)
        for _ in range(2):
            self.assertTrue(socket.poll(WAIT * 1000))
            socket.recv_multipart()
        self.assertEqual(self.results("n;"), ["1"])
        self.assertFalse(socket.poll(100))

    @unittest.skipUnless(Path("/proc/net/tcp").exists(), "needs Linux")
    def test_it_listens_only_where_the_file_says(self) -> None:
        process = Path(f"/proc/{getattr(self.manager.provisioner, 'pid', None)}")
        own = {os.readlink(file) for file in (process / "fd").iterdir()}
        tables = (table for table in (process / "net").glob("tcp*"))
        rows = (row.split() for table in tables for row in table.read_text().splitlines()[1:])
        listening = {row[1] for row in rows if row[3] == "0A" and f"socket:[{row[9]}]" in own}
        self.assertEqual(listening, {f"0100007F:{port:04X}" for port in self.manager.ports})

    def test_a_shutdown_ends_even_an_endless_cell(self) -> None:
        self.output(self.client.execute("print(1): do od;"), "display_data")
        self.client.execute("do od;", stop_on_error=False)
        self.client.shutdown()
        self.assertEqual(self.client.get_control_msg(timeout=WAIT)["content"]["status"], "ok")
        process: Any = getattr(self.manager.provisioner, "process", None)
        self.assertEqual(process.wait(WAIT), 0)

    def test_a_restart_forgets_the_variables(self) -> None:
        self.results("x := 1:")
        self.manager.restart_kernel()
        self.client.wait_for_ready(timeout=WAIT)
        self.assertEqual(self.results("x;"), ["x"])


class Starting(unittest.TestCase):
    def test_the_first_status_is_starting(self) -> None:
        manager = KernelManager(kernel_name="clifford", ip="127.0.0.1")
        manager.start_kernel()
        self.addCleanup(manager.shutdown_kernel, now=True)
        client = manager.client()
        client.start_channels()
        self.addCleanup(client.stop_channels)
        first = client.get_iopub_msg(timeout=WAIT)
        self.assertEqual(first["content"], {"execution_state": "starting"})


class Files(unittest.TestCase):
    def test_a_connection_file_that_is_unsafe_or_incomplete_is_refused(self) -> None:
        base = {
            "ip": "127.0.0.1",
            "transport": "tcp",
            "signature_scheme": "hmac-sha256",
            "key": "k",
            **{f"{name}_port": 0 for name in ("shell", "control", "stdin", "iopub", "hb")},
        }
        file = Path(os.environ["JUPYTER_RUNTIME_DIR"], "bad.json")
        for change, reason in (
            ({"key": ""}, "no `key`"),
            ({"ip": ""}, "no `ip`"),
            ({"signature_scheme": "hmac-md5"}, "must be hmac-sha256"),
            ({"shell_port": "x"}, "expected u16"),
            ({}, "a port is 0"),
        ):
            file.write_text(json.dumps(base | change))
            command = [PROGRAM, "--kernel", str(file)]
            run = subprocess.run(command, capture_output=True, text=True, check=False, timeout=WAIT)
            self.assertEqual(run.returncode, 1)
            self.assertIn(reason, run.stderr)

    def test_the_notebook_holds_what_its_cells_give(self) -> None:
        stored, fresh = (nbformat.reads(NOTEBOOK.read_text(), 4) for _ in range(2))
        NotebookClient(fresh, timeout=WAIT).execute()
        outputs = [[cell.get("outputs") for cell in book.cells] for book in (stored, fresh)]
        self.assertEqual(outputs[0], outputs[1])
