"""Letting in only the browser that was given the printed address."""

from __future__ import annotations

import secrets

from flask import Flask, Response, request

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self' 'unsafe-inline' data:; frame-ancestors 'none'; form-action 'self'"
    ),
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def keep_private(app: Flask, token: str) -> None:
    def cookie() -> str:
        # A browser gives a host's cookies to all of its ports, so each app names its own.
        return f"fuelecon-audit-{request.environ['SERVER_PORT']}"

    def is_token(text: str) -> bool:
        return secrets.compare_digest(text.encode(errors="replace"), token.encode())

    @app.before_request
    def refuse_strangers() -> Response | None:
        port, host = request.environ["SERVER_PORT"], request.headers.get("Host", "")
        if host not in (f"127.0.0.1:{port}", f"localhost:{port}"):
            return _refusal("This app answers only at its own address.")
        origin = request.headers.get("Origin", f"http://{host}")
        site = request.headers.get("Sec-Fetch-Site", "none")
        has_token = is_token(request.args.get("token", ""))
        if origin != f"http://{host}" or not (has_token or site in ("none", "same-origin")):
            return _refusal("This app does not take requests from other sites.")
        if not (has_token or is_token(request.cookies.get(cookie(), ""))):
            return _refusal("Open the address that the app printed when it last started.")
        return None

    @app.after_request
    def protect(response: Response) -> Response:
        if response.status_code != 403 and is_token(request.args.get("token", "")):
            response.set_cookie(cookie(), token, httponly=True, samesite="Strict")
        response.headers.update(_HEADERS)
        return response


def _refusal(message: str) -> Response:
    return Response(message, 403, mimetype="text/plain")
