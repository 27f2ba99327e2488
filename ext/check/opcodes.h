/* What the checker knows of SQLite's opcodes: https://sqlite.org/opcode.html */
#ifndef ALGT_OPCODES_H
#define ALGT_OPCODES_H

/* Where control goes next. A P2 of 0 is no jump. */
typedef enum {
  ALGT_GOES_ON,
  ALGT_GOES_ON_OR_P2,
  ALGT_GOES_P2,
  ALGT_GOES_THREE_WAYS, /* P1, P2 or P3 */
  ALGT_GOES_NOWHERE,
  /* Register P1 stands for a subroutine or a coroutine in these. */
  ALGT_GOES_CALL,  /* of P2 */
  ALGT_GOES_BACK,  /* to the caller */
  ALGT_GOES_START, /* to P2, or on; the coroutine begins at P3 */
  ALGT_GOES_YIELD, /* with a P2, into the coroutine; without, back with a row */
} algt_goes;

/* The registers that it writes. */
typedef enum {
  ALGT_SETS_NOTHING,
  ALGT_SETS_P1,
  ALGT_SETS_P2,
  ALGT_SETS_P3,
  ALGT_SETS_P2_TO_P3,
  ALGT_SETS_P2_AND_P3_MORE,
  ALGT_SETS_P3_FROM_P2,
  ALGT_SETS_ANY, /* P1, P2 or P3, for all that is known */
} algt_sets;

/* What it writes there. */
typedef enum {
  ALGT_GIVES_UNKNOWN, /* or NULL */
  ALGT_GIVES_PLAIN,
  ALGT_GIVES_COPY,      /* of the registers from P1 */
  ALGT_GIVES_CAST,      /* of P1 to a BLOB; listing.c tells other casts from it */
  ALGT_GIVES_RECORD,    /* of the P2 registers from P1 */
  ALGT_GIVES_ROW,       /* the record at cursor P1 */
  ALGT_GIVES_FIELD,     /* P2 of that record */
  ALGT_GIVES_RESULT,    /* of function P4, on the registers from P2 */
  ALGT_GIVES_PARAMETER, /* number P1 */
  ALGT_GIVES_OLD_OR_NEW /* in a trigger: place P1 in the two rows, each a rowid and its columns */
} algt_gives;

/* What else matters about it: how it reads values, or what it tells of cursors and the schema. */
typedef enum {
  ALGT_DOES_NOTHING,
  ALGT_DOES_UNARY,       /* misreads P1 */
  ALGT_DOES_BINARY,      /* misreads P1 and P2 */
  ALGT_DOES_COMPARE,     /* P1 with P3 */
  ALGT_DOES_SEEK,        /* the P4 registers from P3 in cursor P1; without a P4, a rowid */
  ALGT_DOES_FIND,        /* the same; without a P4, a whole record */
  ALGT_DOES_CALL,        /* function P4, on the registers from P2 */
  ALGT_DOES_INSERT,      /* the record P2 into cursor P1 */
  ALGT_DOES_TRANSFER,    /* the next insert takes the row of cursor P2 instead */
  ALGT_DOES_OUTPUT,      /* the registers from P1 */
  ALGT_DOES_BEGIN,       /* a program; P4 names its trigger */
  ALGT_DOES_TRANSACTION, /* on database P1, whose schema has the version P3 and P4 */
  /* These open cursor P1. */
  ALGT_DOES_OPEN_BTREE,     /* at root page P2 of database P3 */
  ALGT_DOES_OPEN_VIRTUAL,   /* P4 */
  ALGT_DOES_OPEN_TRANSIENT, /* a table that the statement fills */
  ALGT_DOES_OPEN_SAME,      /* as cursor P2 */
  ALGT_DOES_OPEN_REGISTER,  /* the record in P2 */
} algt_does;

/* For a message: what misreads, and what to write instead. */
typedef struct {
  const char *operation, *remedy;
} algt_advice;

typedef struct {
  const char *name;
  algt_goes goes;
  algt_sets sets;
  algt_gives gives;
  algt_does does;
  algt_advice advice;
} algt_opcode;

/* Never NULL: an opcode of some later release is taken to spoil every register that it names. */
const algt_opcode *algt_opcode_named(const char *name);

#endif
