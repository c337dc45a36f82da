"""The component's side of the protocol of `eland cast`, one request at a time."""

import collections
import json
import sys


class CastError(Exception):
    def __init__(self, error):
        super().__init__(error["message"])
        self.code = error["code"]


class Component:
    def __init__(self):
        self.args = {}
        self._inbox = collections.deque()
        self._handlers = []
        self._last_id = 0

    def start(self):
        pass

    def run(self):
        pass

    def stop(self):
        pass

    def call(self, method, **params):
        self._last_id += 1
        self._send(id=self._last_id, method=method, params=params)
        while "method" in (message := self._receive()):
            self._inbox.append(message)
        if "error" in message:
            raise CastError(message["error"])
        return message["result"]

    def subscribe(self, handler, **fields):
        self._handlers.append(handler)
        self.call("subscribe", subscription=len(self._handlers) - 1, filter=fields)

    def log(self, text):
        self.call("log", level="log", text=text)

    def serve(self):
        """Serves requests until standard input ends."""
        while True:
            request = self._inbox.popleft() if self._inbox else self._receive()
            try:
                self._dispatch(request["method"], request["params"])
                self._send(id=request["id"], result=None)
            except Exception as failure:
                self._send(id=request["id"], error={"message": repr(failure)})

    def _dispatch(self, method, params):
        if method == "configure":
            self.args = params["args"]
        elif method == "change":
            self._handlers[params["subscription"]](params["change"])
        elif method in ("start", "run", "stop"):
            getattr(self, method)()

    def _send(self, **message):
        print(json.dumps(message), flush=True)

    def _receive(self):
        return json.loads(sys.stdin.buffer.readline() or sys.exit(0))
