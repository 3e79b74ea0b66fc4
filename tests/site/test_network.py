import socket

import pytest
from django.core.management import CommandError
from django.http.request import validate_host

from heatlab_site.serving import network


@pytest.fixture(autouse=True)
def _default_hosts(settings):
    settings.ALLOWED_HOSTS = [".localhost", "127.0.0.1"]


@pytest.mark.parametrize(
    ("address", "name", "answered"),
    [
        ("127.0.0.1", "localhost", True),
        ("127.0.0.1", "lab.example", False),
        ("::1", "[::1]", True),
        ("0.0.0.0", "lab.example", True),
        ("192.0.2.7", "192.0.2.7", True),
    ],
)
def test_other_names_are_answered_only_on_a_network(address, name, answered):
    assert validate_host(name, network.allowed_hosts(address)) is answered


def test_named_hosts_shut_out_the_rest(settings):
    settings.NAMED_HOSTS = ["lab.example"]
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, "lab.example"]

    assert validate_host("lab.example", network.allowed_hosts("0.0.0.0"))
    assert not validate_host("other.example", network.allowed_hosts("0.0.0.0"))
    assert network.url("0.0.0.0", 8000) == "http://lab.example:8000/"


@pytest.mark.parametrize("port", [-1, 65536])
def test_an_impossible_port_gets_advice(port):
    with pytest.raises(CommandError, match=f"There is no port {port}"):
        network.listen("127.0.0.1", port)


def test_a_connection_made_before_the_server_is_up_sends_without_delay():
    with network.listen("127.0.0.1", 0) as listener, socket.create_connection(listener.getsockname()):
        early, _ = listener.accept()
        with early:
            assert early.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
