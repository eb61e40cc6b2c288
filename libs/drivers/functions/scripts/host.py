# Runs a tenant's file. If the file has a handler, this process stays alive to serve further calls.
import ast
import json
import os
import sys
import types

CALL = "/dev/shm/call"
NAMES = ["handler", "lambda_handler"]
TAKES_ANY_NUMBER = 0x04


def top_level(statements):
    for node in statements:
        yield node
        if isinstance(node, ast.Try):
            yield from top_level(node.body + node.orelse)


def package_of(path):
    parts = os.path.relpath(os.path.dirname(path)).split(os.sep)
    return ".".join(parts) if all(map(str.isidentifier, parts)) else None


def load(path):
    """A file that defines or imports a handler is not `__main__`, or its own trial would run."""
    with open(path, "rb") as file:
        tree = ast.parse(file.read(), path)
    defined, assigned = set(), set()
    for node in top_level(tree.body):
        if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef)):
            defined.add(node.name)
        elif isinstance(node, ast.ImportFrom):
            defined.update(it.asname or it.name for it in node.names)
        elif isinstance(node, ast.Assign):
            assigned.update(it.id for it in node.targets if isinstance(it, ast.Name))

    stem = os.path.splitext(os.path.basename(path))[0]
    name = f"{stem}_" if stem in sys.modules or stem == "__main__" else stem
    module = types.ModuleType(name if defined.intersection(NAMES) else "__main__")
    module.__file__, module.__package__ = path, package_of(path)
    sys.modules[module.__name__] = module
    exec(compile(tree, path, "exec"), module.__dict__)
    found = (getattr(module, it, None) for it in NAMES if it in defined | assigned)
    return next(filter(callable, found), None)


def event_of(payload):
    try:
        text = payload.decode()
    except UnicodeDecodeError:
        return payload
    try:
        return json.loads(text.lstrip("\ufeff")) if text else None
    except (ValueError, RecursionError):
        return text


def call(handler, arguments, state):
    code = getattr(handler, "__code__", None)
    if code and not code.co_flags & TAKES_ANY_NUMBER:
        arguments = arguments[: code.co_argcount - isinstance(handler, types.MethodType)]
    result = handler(*arguments)
    if not isinstance(result, types.CoroutineType):
        return result
    if "loop" not in state:
        import asyncio

        state["loop"] = asyncio.new_event_loop()
    return state["loop"].run_until_complete(result)


def serve(handler, state):
    with open(f"{CALL}/request", "rb") as file:
        request = json.load(file)
    with open(f"{CALL}/payload", "rb") as file:
        payload = file.read()
    os.environb.pop(b"PAYLOAD", None)
    if request["isText"]:
        os.environb[b"PAYLOAD"] = payload
    context = types.SimpleNamespace(**request["context"], payload=payload)
    with open(f"{CALL}/outcome", "w") as file:
        file.write("B")
    failure = "E"
    try:
        result = call(handler, [event_of(payload), context], state)
        failure = "J"
        outcome = "R" + json.dumps(result, allow_nan=False, ensure_ascii=False, separators=(",", ":"))
    except Exception as error:
        import traceback

        traceback.print_exc()
        outcome = f"{failure}{type(error).__name__}: {error}"
    with open(f"{CALL}/outcome", "w", errors="replace") as file:
        file.write(outcome)
    os.write(1, request["mark"].encode())


def main():
    channel = int(os.environ["CLOUDYARD_CHANNEL"])
    del sys.argv[0]
    sys.path[:1] = [os.path.dirname(sys.argv[0]), os.getcwd()]
    handler, state = load(sys.argv[0]), {}
    while handler:
        serve(handler, state)
        if not os.read(channel, 1):
            return


main()
