"""Prints the digests of one database in an archive of `mongodump`: `python3 digests.py <database> [--with-checksum]`.

An archive is a magic number, and then blocks of BSON documents. The first block has a header and each
collection's definition. Each later one has a collection's name, and documents of it.
"""

import hashlib
import json
import sys

import bson
from bson.codec_options import CodecOptions
from bson.raw_bson import RawBSONDocument

END_OF_BLOCK = b"\xff\xff\xff\xff"
OPLOG = ("", "oplog")
# A tenant's document is not decoded, since Python cannot hold every value that BSON can.
LAZILY = CodecOptions(document_class=RawBSONDocument)

database = sys.argv[1]
whole = hashlib.sha256()
definitions, totals, changed = {}, {}, set()


def read(count):
    data = sys.stdin.buffer.read(count)
    whole.update(data)
    return data


def block():
    while (head := read(4)) not in (END_OF_BLOCK, b""):
        yield head + read(int.from_bytes(head, "little") - 4)


def checksum_of(data):
    return int.from_bytes(hashlib.sha256(data).digest()[:8], "big")


def name_of(collection):
    return collection.removeprefix("system.buckets.")


def definition_digest_of(metadata):
    """Without the collection's UUID, and whatever the order of its options and indexes."""
    definition = json.loads(metadata)
    parts = [definition.get("options") or {}, *(definition.get("indexes") or [])]
    return checksum_of("".join(sorted(json.dumps(sorted(part.items())) for part in parts)).encode())


def note_change(entry):
    """The archive may have a collection as it was before the entry, and a restore has it as it is after."""
    if entry["op"] == "c" and "applyOps" in entry["o"]:
        for inner in entry["o"]["applyOps"]:
            note_change(inner)
    elif entry["op"] == "c":
        changed.update(definitions)
    elif entry["op"] != "n":
        changed.add(name_of(entry["ns"].partition(".")[2]))


read(4)
for fields in map(bson.decode, block()):
    if fields.get("db") == database and fields["metadata"]:
        name = name_of(fields["collection"])
        definitions[name], totals[name] = definition_digest_of(fields["metadata"]), [0, 0]

# The oplog begins with an entry from before the dump.
entries = 0
while header := next(documents := block(), None):
    fields = bson.decode(header)
    total = totals.get(name_of(fields["collection"])) if fields["db"] == database else None
    for document in documents:
        if total:
            total[0] += 1
            total[1] += checksum_of(document)
        elif (fields["db"], fields["collection"]) == OPLOG and (entries := entries + 1) > 1:
            note_change(bson.decode(document, LAZILY))

for name, definition in definitions.items():
    if name not in changed:
        count, checksum = totals[name]
        shown = json.dumps(name)[1:-1]
        print(f"digest={definition:x} definition of {shown}")
        print(f"digest={count}_{checksum % 2**64:x} collection checksum of {shown}")
if "--with-checksum" in sys.argv:
    print(f"digest={whole.hexdigest()} file checksum of the archive")
