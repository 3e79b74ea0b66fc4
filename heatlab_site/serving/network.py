"""Where the server listens, and the names it answers to."""

import errno
import ipaddress
import socket

from django.conf import settings
from django.core.management import CommandError

from heatlab_site import environment


def listen(host: str, port: int) -> socket.socket:
    """Take the port, or say in one line why it cannot be had."""
    host = host.strip("[]")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.getaddrinfo(host, port, family)
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, UnicodeError, OverflowError) as error:
        raise CommandError(_explain(error, host, port)) from error
    # Gunicorn sets this too, but a browser that connects while it starts would wait 40 ms for every answer.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def allowed_hosts(address: str) -> list[str]:
    """The names to answer to when listening on `address`.

    A machine cannot list the names it is reached by: the college's DNS, a new DHCP lease and the Windows side of WSL
    each add one. So on a network it answers to any, unless HEATLAB_HOSTS names them.
    """
    if ipaddress.ip_address(address).is_loopback:
        return [*settings.ALLOWED_HOSTS, _bracketed(address)]
    return list(settings.ALLOWED_HOSTS) if settings.NAMED_HOSTS else ["*"]


def url(address: str, port: int) -> str:
    """An address that a person can open."""
    if ipaddress.ip_address(address).is_loopback:
        name = _bracketed(address)
    elif named := _first_name():
        name = environment.without_port(named)
    else:
        name = socket.gethostname() if ipaddress.ip_address(address).is_unspecified else _bracketed(address)
    return f"http://{name}:{port}/"


def public_url(address: str, port: int) -> str:
    """Where people open it: at the proxy, if there is one."""
    return f"https://{_first_name() or 'localhost'}/" if settings.BEHIND_PROXY else url(address, port)


def _first_name() -> str:
    return next((str(host).lstrip(".") for host in settings.NAMED_HOSTS if not host.startswith("*")), "")


def _bracketed(address: str) -> str:
    return f"[{address}]" if ":" in address else address


def _explain(error: Exception, host: str, port: int) -> str:
    code = getattr(error, "errno", None)
    if not 0 <= port <= 65535:
        return f"There is no port {port}. Give --port a number from 1 to 65535."
    if code == errno.EADDRINUSE:
        return f"Port {port} is already in use. Stop the program that has it, or choose another with --port."
    if code == errno.EACCES:
        return f"You may not listen on port {port}. Give --port a number of 1024 or more."
    return f"Cannot listen on “{host}”. Give --host one of this machine's addresses, or 0.0.0.0 for all of them."
