aerd_node_test(contract)
aerd_node_test(client)
