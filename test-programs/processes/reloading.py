"""Flask's development server as it comes, on the port that is named."""

import sys

import flask

app = flask.Flask(__name__)


@app.route("/<int:amount>")
def price(amount):
    net = amount * 3  # @net
    return str(net + net // 2)  # @answers


app.run(host="127.0.0.1", port=int(sys.argv[1]), debug=True)
