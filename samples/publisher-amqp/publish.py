#!/usr/bin/env python3
"""Publishes one policy's issue as plain JSON over AMQP. The product is in samples/catalog.json.

A stored policy cannot be deleted, so use a scratch book and a separate virtual host: see docs/integration.md.
"""
import json
import os
import sys

import pika

if len(sys.argv) != 2 or "AMQP_URL" not in os.environ:
    print("usage: AMQP_URL=amqp://USER:PASSWORD@HOST:PORT/VHOST publish.py POLICY_NUMBER", file=sys.stderr)
    sys.exit(2)

policy_number = sys.argv[1]
issue = {
    "type": "PolicyIssued",
    # Made from the policy, so that sending it again is a duplicate and not a second event.
    "eventId": f"issue-{policy_number}",
    "policyNumber": policy_number,
    "productCode": "END",
    "issueDate": "2020-02-29",
    # A string, so that no float ever holds the amount.
    "sumAssured": "10000000",
    "termYears": 20,
    "insureds": [{"birthDate": "1980-01-10", "sex": "male"}],
}

with pika.BlockingConnection(pika.URLParameters(os.environ["AMQP_URL"])) as connection:
    channel = connection.channel()
    # With confirms and the mandatory flag, basic_publish returns only once the queue has the event.
    channel.confirm_delivery()
    try:
        channel.basic_publish(exchange="", routing_key="policy-events", body=json.dumps(issue), mandatory=True)
    except pika.exceptions.UnroutableError:
        sys.exit("error: no queue took the event; start `policyadmin serve` on this broker first")

print(f"The broker has {issue['eventId']}.")
