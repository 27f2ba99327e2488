/* An example dqlite node that has the extension. docs/cluster.md shows it in use.
**
**   algt-node run ID ADDRESS FOLDER   serves until SIGINT or SIGTERM; ID 1 founds a cluster
**   algt-node add ID ADDRESS LEADER   asks the leader to make a running node a voter
*/
#define _POSIX_C_SOURCE 200809L

#include "algt.h"
#include <dqlite.h>
#include <errno.h>
#include <netdb.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

static _Noreturn void fail(const char *subject, const char *cause) {
  fprintf(stderr, "algt-node: %s: %s\n", subject, cause);
  exit(EXIT_FAILURE);
}

static void run(dqlite_node_id id, const char *address, const char *folder) {
  /* This is all that the extension needs: every connection that dqlite opens now has it. */
  if (sqlite3_auto_extension((void (*)(void))sqlite3_algt_init) != SQLITE_OK)
    fail("algt", "cannot register");

  /* dqlite's thread inherits the mask, which leaves these signals to sigwait. */
  sigset_t stopping;
  sigemptyset(&stopping);
  sigaddset(&stopping, SIGINT);
  sigaddset(&stopping, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &stopping, NULL);

  dqlite_node *node;
  if (mkdir(folder, 0700) != 0 && errno != EEXIST)
    fail(folder, strerror(errno));
  if (dqlite_node_create(id, address, folder, &node) != 0)
    fail(folder, "cannot create a node here");
  if (dqlite_node_set_bind_address(node, address) != 0)
    fail(address, "cannot listen here (give a free IP:PORT of this machine)");
  if (dqlite_node_start(node) != 0)
    fail("cannot start", dqlite_node_errmsg(node));

  int received;
  sigwait(&stopping, &received);
  if (dqlite_node_stop(node) != 0)
    fail("cannot stop", dqlite_node_errmsg(node));
  dqlite_node_destroy(node);
}

/* ---- Adding a node. libdqlite has no call for it, so this speaks dqlite's wire protocol. ---- */

enum { PROTOCOL_VERSION = 1, REQUEST_ADD = 12, REQUEST_ASSIGN = 13, RESPONSE_EMPTY = 8, VOTER = 0 };

/* Requests and responses alike, in little-endian words. */
typedef struct {
  uint32_t words; /* in the rest of the message, from `number` on */
  uint32_t type;
  uint64_t number; /* a node's ID, or an error's code */
  char text[256];  /* an address, a role, or an error's message; filled with zeros */
} message;

enum { WORD = 8 };

static int connect_to(const char *address) {
  char host[64], port[8];
  struct addrinfo wanted = {.ai_family = AF_INET, .ai_socktype = SOCK_STREAM}, *found;
  if (sscanf(address, "%63[^:]:%7s", host, port) != 2 || getaddrinfo(host, port, &wanted, &found))
    fail(address, "not an IP:PORT");
  int peer = socket(AF_INET, SOCK_STREAM, 0);
  uint64_t version = PROTOCOL_VERSION;
  if (peer < 0 || connect(peer, found->ai_addr, found->ai_addrlen) != 0 ||
      send(peer, &version, WORD, 0) != WORD)
    fail(address, strerror(errno));
  freeaddrinfo(found);
  return peer;
}

static bool receive(int peer, void *bytes, size_t size) {
  return recv(peer, bytes, size, MSG_WAITALL) == (ssize_t)size;
}

static void ask(int peer, const message *request) {
  size_t size = WORD * ((size_t)request->words + 1);
  message response = {0};
  if (send(peer, request, size, 0) != (ssize_t)size || !receive(peer, &response, WORD) ||
      response.words > sizeof response.text / WORD ||
      !receive(peer, (char *)&response + WORD, WORD * (size_t)response.words))
    fail("cannot add", "no answer from the leader");
  if (response.type != RESPONSE_EMPTY)
    fail("cannot add", response.text);
}

/* A node joins as a spare. The leader makes it a voter once it has caught up. */
static void add(dqlite_node_id id, const char *address, const char *leader) {
  message join = {.type = REQUEST_ADD, .number = id};
  size_t length = strlen(address);
  if (length >= sizeof join.text)
    fail(address, "not an IP:PORT");
  memcpy(join.text, address, length + 1);
  join.words = (uint32_t)(2 + length / WORD);

  int peer = connect_to(leader);
  ask(peer, &join);
  ask(peer, &(message){.words = 2, .type = REQUEST_ASSIGN, .number = id, .text = {VOTER}});
  close(peer);
}

static dqlite_node_id read_id(const char *text) {
  char *end;
  errno = 0;
  dqlite_node_id id = strtoull(text, &end, 10);
  if (*text < '1' || *text > '9' || *end || errno)
    fail(text, "an ID is a whole number from 1");
  return id;
}

int main(int argc, char **argv) {
  signal(SIGPIPE, SIG_IGN); /* a peer may go away at any time */
  if (argc == 5 && strcmp(argv[1], "run") == 0)
    run(read_id(argv[2]), argv[3], argv[4]);
  else if (argc == 5 && strcmp(argv[1], "add") == 0)
    add(read_id(argv[2]), argv[3], argv[4]);
  else
    fail("usage", "algt-node run ID ADDRESS FOLDER, or algt-node add ID ADDRESS LEADER");
  return EXIT_SUCCESS;
}
