"""A visitor at another computer: it asks of the server what a browser does, and draws nothing."""

import socket
import time
from contextlib import suppress

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from tests.browser import driving


class RemoteVisitor:
    def __init__(self, server: driving.Server) -> None:
        self._link = connect(
            f"{server.visitors_url.replace('http', 'ws')}/_stcore/stream",
            sock=socket.create_connection(("localhost", server.port)),
            max_size=None,
            max_queue=None,  # or pings go unanswered while this visitor is idle
            ping_interval=None,
        )
        self._request = BackMsg()
        self._refreshes: dict[str, tuple[float, float]] = {}  # by fragment: interval, next time
        self._slider = self._status = ""
        self._penalty = 0.0  # of the scenario that the page shows
        self._map_follows_status = False
        self._deadline = time.monotonic() + driving.PATIENCE
        self._ask()

    def close(self) -> None:
        self._link.close()

    def move_penalty(self, value: float) -> float:
        """Seconds until the map of this value has arrived. Returns when its solve has ended."""
        started, self._deadline = time.perf_counter(), time.monotonic() + driving.PATIENCE
        widgets = self._request.rerun_script.widget_states.widgets
        del widgets[:]
        widgets.add(id=self._slider).double_array_value.data.append(value)
        self._ask()
        while not (self._penalty == value and self._shows('data-stale-design="false"')):
            self._listen()
        seconds = time.perf_counter() - started
        self.wait_until_solved()
        return seconds

    def wait_until_solved(self) -> None:
        while self._refreshes or not self._shows('data-state="solved"'):
            self._listen()

    def _shows(self, status: str) -> bool:
        return status in self._status and self._map_follows_status

    def _ask(self, fragment: str = "") -> None:
        self._request.rerun_script.fragment_id = fragment
        self._request.rerun_script.is_auto_rerun = bool(fragment)
        self._link.send(self._request.SerializeToString())

    def _listen(self) -> None:
        for fragment, (interval, due) in list(self._refreshes.items()):
            if time.monotonic() > due:
                self._refreshes[fragment] = interval, time.monotonic() + interval
                self._ask(fragment)
        if time.monotonic() > self._deadline:
            raise TimeoutError(f"The page did not get beyond: {self._status}")
        with suppress(TimeoutError):
            self._take(ForwardMsg.FromString(self._link.recv(0.02, decode=False)))

    def _take(self, message: ForwardMsg) -> None:
        element = message.delta.new_element
        if element.slider.label == driving.PENALTY:  # a run of the whole page has begun
            self._slider, self._penalty = element.slider.id, element.slider.default[0]
            self._refreshes.clear()
            self._status = ""
        elif message.HasField("auto_rerun"):
            interval = message.auto_rerun.interval
            self._refreshes[message.auto_rerun.fragment_id] = interval, time.monotonic() + interval
        elif 'class="li-status"' in element.html.body:
            self._status, self._map_follows_status = element.html.body, False
        elif element.bidi_component.id.endswith("figure-map"):
            self._map_follows_status = True
