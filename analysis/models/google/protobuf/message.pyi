# The abstract class stands for the compiled messages.

@amends
class Message:
    def ParseFromString(self, serialized) -> int:
        if ...: raise DecodeError  # google.protobuf.empty_pb2.Empty().ParseFromString(b"\xff")
    MergeFromString = ParseFromString
    def SerializeToString(self, **options) -> bytes:
        if rarely: raise EncodeError  # google.protobuf.descriptor_pb2.UninterpretedOption.NamePart().SerializeToString()
