"""Just enough of Chromium's DevTools protocol, over a pipe, to open a page and click on it."""

import json
import os
import shutil
import signal
import subprocess
from contextlib import contextmanager
from functools import partial
from threading import Timer

NAMES = ["chromium-headless-shell", "chromium", "chromium-browser"]
CHROMIUM = next(filter(None, map(shutil.which, NAMES)), None)


@contextmanager
def new_page(profile):
    # Chromium reads commands from descriptor 3 and answers on 4. Its sandbox refuses root.
    command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >&2', "sh", CHROMIUM]
    command += ["--headless", "--remote-debugging-pipe", "--no-sandbox", "--disable-gpu"]
    command += ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    command += [f"--user-data-dir={profile}"]
    # It hangs under the sanitizers' libraries. A launcher script may stand between it and us, so
    # its whole process group is ended.
    environment = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, **pipes, env=environment, start_new_session=True) as process:
        end = partial(os.killpg, process.pid, signal.SIGKILL)
        watchdog = Timer(120, end)
        watchdog.start()
        try:
            yield Page(process)
        finally:
            watchdog.cancel()
            end()


class Page:
    def __init__(self, process):
        self._process, self._session = process, {}
        target = self._call("Target.createTarget", url="about:blank")
        self._session = self._call("Target.attachToTarget", flatten=True, **target)

    def _call(self, method, **params):
        request = {"id": 1, "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(request).encode() + b"\0")
        self._process.stdin.flush()
        while "id" not in (message := self._receive()):
            pass
        assert "error" not in message, message
        return message["result"]

    def _receive(self):
        message = bytearray()
        while (byte := self._process.stdout.read(1)) != b"\0":
            assert byte, "Chromium has ended"
            message += byte
        return json.loads(message)

    def show(self, html):
        self.evaluate(f"document.open(); document.write({json.dumps(html)}); document.close()")

    def evaluate(self, script):
        answer = self._call("Runtime.evaluate", expression=script, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def visible_text(self):
        return self.evaluate("document.body.innerText")

    def click(self, selector):
        """Press and release the mouse over the middle of an element."""
        element = f"document.querySelector({json.dumps(selector)})"
        self.evaluate(f"{element}.scrollIntoView()")
        box = self.evaluate(f"{element}.getBoundingClientRect().toJSON()")
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        for event in "mousePressed", "mouseReleased":
            self._call(
                "Input.dispatchMouseEvent", type=event, x=x, y=y, button="left", clickCount=1
            )
