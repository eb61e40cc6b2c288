"""Reads and changes the MongoDB server in this container: `python3 admin.py <command> [arguments]`.

It logs in as the members do, with the set's key, and so needs no user on the server.
"""

import hashlib
import json
import os
import socket
import sys
import time
from functools import cache
from pathlib import Path

from pymongo import MongoClient
from pymongo.errors import OperationFailure, PyMongoError

LOOPBACK = "127.0.0.1"
VERIFYING = {"tls": True, "tlsCAFile": "/etc/cloudyard/ca.pem"}
PRIMARY, SECONDARY = 1, 2
NOT_IN_A_SET = (93, 94)
# A timeout, or a change of the config by the server itself, as when it gives a member its vote.
TO_BE_RETRIED = (50, 74, 103, 109, 308)
SETTINGS = {"heartbeatIntervalMillis": 1000, "electionTimeoutMillis": 5000, "catchUpTimeoutMillis": 2000}
ON_A_MAJORITY = {"w": "majority", "wtimeout": 3000}
TENANT_ROLES = ["readWrite", "dbAdmin"]
STAND_ASIDE_SECONDS = 15
CATCH_UP_SECONDS = 5
# MongoDB makes a smaller oplog, but does not resize one to less.
LEAST_RESIZED_OPLOG_MB = 990


def wanted():
    return json.loads(Path("/etc/cloudyard/wanted.json").read_text())


def connect(host, port, **options):
    return MongoClient(host, port, directConnection=True, serverSelectionTimeoutMS=2000, serverMonitoringMode="poll", **options)


@cache
def server(host=LOOPBACK):
    """A helper that restores a backup has no key in force, and its server asks for none."""
    key = Path("/tmp/key")
    if not key.exists():
        return connect(host, wanted()["port"])
    login = {"username": "__system", "password": key.read_text(), "authSource": "local"}
    # Its own server must be reached even with a certificate that has expired, to be given a new one.
    tls = {**VERIFYING, "tlsAllowInvalidCertificates": host == LOOPBACK}
    return connect(host, wanted()["port"], authMechanism="SCRAM-SHA-256", socketTimeoutMS=15000, **login, **tls)


def run(*command, **fields):
    return server().admin.command(*command, **fields)


def status():
    try:
        return run("replSetGetStatus")
    except OperationFailure as error:
        if error.code not in NOT_IN_A_SET:
            raise
        return {"myState": None}


def stored_config():
    """Unlike `replSetGetConfig`, this shows which members are too new to vote."""
    return server().local.system.replset.find_one()


def await_primary(seconds):
    end = time.monotonic() + seconds
    while not run("hello")["isWritablePrimary"]:
        if time.monotonic() > end:
            sys.exit("It has not become the primary yet.")
        time.sleep(0.05)


def is_ready():
    """A member that is still being copied answers too, but has nothing to serve."""
    is_new = wanted()["mayInitialize"] and not stored_config()
    if not is_new and status()["myState"] not in (PRIMARY, SECONDARY):
        sys.exit(1)


def is_listening(host):
    try:
        socket.create_connection(host.split(":"), timeout=0.2).close()
        return True
    except OSError:
        return False


def next_members(members):
    """The members after one change, which is all that MongoDB takes at a time. None if none is needed."""
    plan = wanted()
    copies = plan["members"]
    for member in members:
        # A member whose data was discarded joins anew, since a new one has no vote until it has been copied.
        if member["host"] != plan["self"] and copies.get(member["host"]) != member["tags"]["copy"]:
            return [other for other in members if other is not member]
    for host, copy in copies.items():
        # MongoDB would wait for one that is not there yet.
        if all(member["host"] != host for member in members) and is_listening(host):
            ids = {member["_id"] for member in members}
            free = next(id for id in range(max(ids) + 1, max(ids) + 256) if id % 256 not in ids)
            return [*members, {"_id": free % 256, "host": host, "tags": {"copy": copy}}]
    return None


def apply_members():
    """The primary serves whether or not this succeeds. `describe` tells the worker if it must try again."""
    while members := next_members((config := run("replSetGetConfig")["config"])["members"]):
        changed = {**config, "members": members, "version": config["version"] + 1}
        changed.pop("term", None)
        try:
            run("replSetReconfig", changed, maxTimeMS=3000)
        except OperationFailure as error:
            if error.code not in TO_BE_RETRIED:
                raise
            print(reason_of(error), file=sys.stderr)
            return


def user_changes():
    """The commands that make the tenant's users those of the plan. Each has the checksum of its password."""
    plan = wanted()
    users = server()[plan["database"]].command("usersInfo")["users"]
    checksums = {user["user"]: user.get("customData", {}).get("checksum") for user in users}
    changes = [{"dropUser": name} for name in checksums if name not in plan["passwords"]]
    for name, password in plan["passwords"].items():
        checksum = hashlib.sha256(password.encode()).hexdigest()
        if checksums.get(name) != checksum:
            changes.append({
                "updateUser" if name in checksums else "createUser": name,
                "pwd": password,
                "mechanisms": ["SCRAM-SHA-256"],
                "roles": TENANT_ROLES,
                "customData": {"checksum": checksum},
            })
    return changes


def apply():
    plan = wanted()
    for name, value in plan["parameters"].items():
        run({"setParameter": 1, name: value})
    run("rotateCertificates")
    if run("getParameter", tlsMode=1)["tlsMode"] != plan["tlsMode"]:
        run("setParameter", tlsMode=plan["tlsMode"])
    if not stored_config():
        first = {"_id": 0, "host": plan["self"], "tags": {"copy": plan["members"][plan["self"]]}}
        run("replSetInitiate", {"_id": "cloudyard", "members": [first], "settings": SETTINGS})
    if plan["oplogMb"] >= LEAST_RESIZED_OPLOG_MB:
        run("replSetResizeOplog", size=float(plan["oplogMb"]))
    if len(stored_config()["members"]) == 1 or status()["myState"] == PRIMARY:
        await_primary(5)
        apply_members()
        for change in user_changes():
            server()[plan["database"]].command({**change, "writeConcern": ON_A_MAJORITY})


def describe():
    now = status()
    if now["myState"] not in (PRIMARY, SECONDARY):
        return {}
    members = stored_config()["members"]
    voters = [member["host"] for member in members if not member.get("newlyAdded")]
    is_writable = run("hello")["isWritablePrimary"]
    has_primary = any(member["state"] == PRIMARY for member in now["members"])
    applied = now["optimes"]["appliedOpTime"]["ts"]
    position = applied.time * 1_000_000 + min(applied.inc, 999_999)
    facts = {
        "version": f"MongoDB {run('buildInfo')['version']}",
        "writable": is_writable,
        "streaming": now["myState"] == SECONDARY and has_primary and wanted()["self"] in voters,
        "applied": position,
        "received": position,
        "term": now["term"],
        "voters": " ".join(host.split(":")[0] for host in voters),
    }
    # A member may have been elected since it applied its plan, of which it then left out the primary's part.
    if is_writable and (next_members(members) or user_changes()):
        facts["applied_digest"] = ""
    return facts


def answer():
    """The `client` of server.sh. It describes the server for each line, and ends that as the line asks."""
    for line in sys.stdin:
        try:
            for name, value in describe().items():
                print(f"{name}={json.dumps(value) if isinstance(value, bool) else value}")
        except PyMongoError as error:
            print(reason_of(error), file=sys.stderr)
        if "end of output" in line:
            print("end of output", flush=True)


def log_in(host, port):
    database = wanted()["database"]
    login = {"username": os.environ["LOGIN_USER"], "password": os.environ["LOGIN_PASSWORD"]}
    client = connect(host, int(port), authSource=database, socketTimeoutMS=2000, **login, **VERIFYING)
    client[database]["any"].find_one()


def stand_aside():
    run("replSetFreeze", STAND_ASIDE_SECONDS)


def step_down(successor):
    """MongoDB asks some member to stand, which may be one that stands aside. So the successor is asked too."""
    server(successor).admin.command("replSetFreeze", 0)
    run("replSetStepDown", STAND_ASIDE_SECONDS, secondaryCatchUpPeriodSecs=CATCH_UP_SECONDS)
    try:
        server(successor).admin.command("replSetStepUp")
    except PyMongoError as error:
        # It may be standing already. If it is not, the worker asks it again.
        print(reason_of(error), file=sys.stderr)


def step_up():
    if status()["myState"] == SECONDARY:
        run("replSetFreeze", 0)
        run("replSetStepUp")


def keep_only(*addresses):
    config = run("replSetGetConfig")["config"]
    members = [member for member in config["members"] if member["host"].split(":")[0] in addresses]
    run("replSetReconfig", {**config, "members": members}, force=True)


def drop_users():
    server()[wanted()["database"]].command("dropAllUsersFromDatabase")


def validate():
    database = server()[wanted()["database"]]
    names = database.list_collection_names(filter={"type": "collection"})
    documents = 0
    for name in names:
        result = database.command("validate", name, full=True)
        if not result["valid"]:
            sys.exit(f"The collection {name!r} is damaged: {result['errors']}")
        documents += result["nrecords"]
    print(f"finding=MongoDB restored and validated {len(names)} collection(s) with {documents} document(s).")


def reason_of(error):
    details = getattr(error, "details", None)
    return details["errmsg"] if isinstance(details, dict) and "errmsg" in details else str(error).split(" (configured")[0]


try:
    globals()[sys.argv[1]](*sys.argv[2:])
except PyMongoError as failure:
    sys.exit(reason_of(failure))
