aerd_node_test(contract)
