/* A weight-balanced search tree: the counts that find a rank also keep it shallow. */
#include "aggregate/ranking.h"

/* A tree weighs one more than its count. No side outweighs the other by more than the first
** factor. The second says when it takes two rotations to restore that. */
enum { MAX_IMBALANCE = 3, DOUBLE_ROTATION = 2 };
enum { ADD_COST = 200 };
enum { BELOW, ABOVE };

struct algt_ranking {
  algt_key key;
  algt_ranking *sides[2];
  size_t count;
};

static size_t count_of(const algt_ranking *node) {
  return node ? node->count : 0;
}

/* Puts the child on that side in the place of its parent. */
static void rotate(algt_ranking **link, bool side) {
  algt_ranking *parent = *link, *child = parent->sides[side];
  parent->sides[side] = child->sides[!side];
  child->sides[!side] = parent;
  child->count = parent->count;
  parent->count = count_of(parent->sides[BELOW]) + 1 + count_of(parent->sides[ABOVE]);
  *link = child;
}

static bool is_too_heavy(const algt_ranking *node, bool side) {
  size_t count = count_of(node->sides[side]);
  return count + 1 > MAX_IMBALANCE * (node->count - count);
}

/* After one key has joined that side, or left the other. */
static void rebalance(algt_ranking **link, bool side) {
  algt_ranking *heavy = (*link)->sides[side];
  if (heavy && is_too_heavy(*link, side)) {
    const algt_ranking *inner = heavy->sides[!side], *outer = heavy->sides[side];
    if (inner && inner->count + 1 >= DOUBLE_ROTATION * (count_of(outer) + 1))
      rotate(&(*link)->sides[side], !side);
    rotate(link, side);
  }
  ALGT_INVARIANT(!is_too_heavy(*link, BELOW) && !is_too_heavy(*link, ABOVE));
}

static void insert(algt_ranking **link, algt_ranking *leaf) {
  algt_ranking *node = *link;
  if (!node) {
    *link = leaf;
    return;
  }
  bool side = algt_key_cmp(leaf->key, node->key) >= 0;
  node->count++;
  insert(&node->sides[side], leaf);
  rebalance(link, side);
}

bool algt_ranking_add(algt_ctx *cx, algt_ranking **ranking, algt_key kept) {
  algt_ranking *leaf = algt_tick(cx, ADD_COST) ? cx->host->allocate(sizeof *leaf) : NULL;
  if (!leaf) {
    algt_fail(cx, ALGT_NO_MEMORY);
    return false;
  }
  *leaf = (algt_ranking){.key = kept, .count = 1};
  insert(ranking, leaf);
  return true;
}

/* Frees the node of the least key, and returns that key. */
static algt_key take_least(const algt_host *host, algt_ranking **link) {
  algt_ranking *node = *link;
  algt_key least = node->key;
  if (node->sides[BELOW]) {
    least = take_least(host, &node->sides[BELOW]);
    node->count--;
    rebalance(link, ABOVE);
  } else {
    *link = node->sides[ABOVE];
    host->release(node);
  }
  return least;
}

bool algt_ranking_remove(const algt_host *host, algt_ranking **ranking, algt_key key) {
  algt_ranking *node = *ranking;
  if (!node)
    return false;
  int order = algt_key_cmp(key, node->key);
  bool side = order >= 0;
  if (order == 0) {
    algt_clear_key(host, node->key);
    if (!node->sides[ABOVE]) {
      *ranking = node->sides[BELOW];
      host->release(node);
      return true;
    }
    node->key = take_least(host, &node->sides[ABOVE]);
  } else if (!algt_ranking_remove(host, &node->sides[side], key)) {
    return false;
  }
  node->count--;
  rebalance(ranking, !side);
  return true;
}

algt_key algt_ranking_at(const algt_ranking *ranking, size_t rank) {
  for (size_t below; (below = count_of(ranking->sides[BELOW])) != rank;) {
    ranking = ranking->sides[rank > below];
    if (rank > below)
      rank -= below + 1;
  }
  return ranking->key;
}

void algt_ranking_release(const algt_host *host, algt_ranking *ranking) {
  if (!ranking)
    return;
  algt_ranking_release(host, ranking->sides[BELOW]);
  algt_ranking_release(host, ranking->sides[ABOVE]);
  algt_clear_key(host, ranking->key);
  host->release(ranking);
}
