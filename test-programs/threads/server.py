"""A threaded Flask server, which answers three requests of its own."""  # @begin

import logging
import threading
from urllib.request import ProxyHandler, build_opener

import flask
from werkzeug.serving import make_server

app = flask.Flask(__name__)
total = 0


@app.route("/<int:amount>")
def add(amount):
    global total
    total += amount  # @note
    return str(total)


logging.disable()
server = make_server("127.0.0.1", 0, app, threaded=True)
threading.Thread(target=server.serve_forever, daemon=True).start()
for amount in (4, 5, 6):
    url = f"http://127.0.0.1:{server.server_port}/{amount}"
    with build_opener(ProxyHandler({})).open(url) as answer:
        text = answer.read().decode()
print(text)
