# Of this namespace, only Protocol Buffers are modelled.
# checked: protobuf 7.37.1, protobuf 6.33.6, protobuf 5.29.6
