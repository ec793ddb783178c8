/* Fills a table, and then makes one long call of SQLite, which is built into this program. */
#include <stdlib.h>

/* As sqlite3.h has them, so that this file can be checked without SQLite. */
struct sqlite3;
int sqlite3_open(const char *name, struct sqlite3 **database);
int sqlite3_exec(struct sqlite3 *database, const char *sql,
                 int (*on_row)(void *, int, char **, char **), void *state, char **error);
char *sqlite3_mprintf(const char *format, ...);

static int on_row(void *total, int count, char **values, char **names) {
  (void)count, (void)names;
  *(long *)total += atol(values[0]); /* @row */
  return 0;
}

int main(int count, char **arguments) {
  struct sqlite3 *database;
  long rows = count > 1 ? atol(arguments[1]) : 0, total = 0;
  char *sql = sqlite3_mprintf(
      "CREATE TABLE sales(id INTEGER PRIMARY KEY, shop INTEGER, item TEXT, price REAL);"
      "CREATE INDEX by_item ON sales(item);"
      "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %ld)"
      "  INSERT INTO sales SELECT i, i %% 97, 'item-' || (i * 7919 %% 50021), i %% 1000 FROM n;"
      "SELECT count(*) FROM (SELECT one.shop, sum(other.price) FROM sales one"
      "  JOIN sales other ON other.id = 1 + one.id * 31 %% %ld"
      "  WHERE one.item LIKE '%%1%%' GROUP BY one.shop, other.item ORDER BY 2);",
      rows, rows);
  sqlite3_open(":memory:", &database);
  if (sqlite3_exec(database, sql, on_row, &total, NULL)) /* @call */
    abort();                                             /* @cold */
  return 0;
}
