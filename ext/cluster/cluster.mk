# The example dqlite node, and its test. Both need the packages that docs/cluster.md names.

CLUSTER_NODE := $(BUILD)/algt-node

.PHONY: cluster-node test-cluster

cluster-node: $(CLUSTER_NODE)

$(CLUSTER_NODE): ext/cluster/node.c ext/algt.h $(BUILD)/libalgt.a
	$(call SAY,link $@)$(COMPILE) -pthread $(LDFLAGS) $(filter-out %.h,$^) -ldqlite -lsqlite3 -lgmp -o $@

test-cluster: $(CLUSTER_NODE)
	@$(RUN_TESTS) --folder sql-tests/cluster $(ONLY)
