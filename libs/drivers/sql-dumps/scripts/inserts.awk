# Writes INSERT statements for the output of the queries that `row-queries.sql` makes. A row has two
# fields for each column: whether it is NULL, and its value. The client's escapes are also those of SQL.
BEGIN { STATEMENT_BYTES = 500000 }

function end_statement() {
  if (bytes) print ";"
  bytes = 0
}

function unescaped(name,    plain, at, mark) {
  while ((at = index(name, "\\")) > 0) {
    mark = substr(name, at + 1, 1)
    plain = plain substr(name, 1, at - 1) (mark == "n" ? "\n" : mark == "t" ? "\t" : mark)
    name = substr(name, at + 2)
  }
  return plain name
}

function literal(kind, value) {
  if (kind == "s") {
    gsub(/'/, "''", value)
    gsub(/\r/, "\\r", value)
    return "'" value "'"
  }
  if (value == "NULL") {
    print "A value in " table " is too large to be read. Raise max_allowed_packet." >"/dev/stderr"
    exit 1
  }
  return kind == "x" ? "X'" value "'" : value
}

$1 == "table" { end_statement(); table = unescaped($2); kinds = $3 }
$1 == "sequence" { end_statement(); print "DO SETVAL(" unescaped($2) ", " $3 ", 0);" }

$1 == "row" {
  if (bytes + length($0) > STATEMENT_BYTES) end_statement()
  printf "%s", bytes ? ",\n(" : "INSERT INTO " table " VALUES\n("
  for (column = 1; column <= length(kinds); column++) {
    value = $(2 * column) == "1" ? "NULL" : literal(substr(kinds, column, 1), $(2 * column + 1) "")
    printf "%s%s", (column > 1 ? "," : ""), value
  }
  printf ")"
  bytes += length($0)
}

END { end_statement() }
