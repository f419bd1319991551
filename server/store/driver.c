#include "server/store/driver.h"

#include <string.h>

sql_statement sql_translate(const char *sql, const sql_word *words) {
  sql_statement made = {""};
  for (size_t size = 0; *sql;) {
    const sql_word *word = words;
    while (word->ours && strncmp(sql, word->ours, strlen(word->ours)) != 0) word++;
    const size_t length = word->ours ? strlen(word->theirs) : 1;
    /* Better an error than half a statement. */
    if (size + length >= sizeof made.text) return (sql_statement){"TOO LONG"};
    memcpy(made.text + size, word->ours ? word->theirs : sql, length);
    size += length;
    sql += word->ours ? strlen(word->ours) : 1;
  }
  return made;
}
