using EcoSweep.Contracts;
using Google.Protobuf;

namespace EcoSweep.Cluster.Protocol;

/// <summary>
/// A message as bytes: the name of its format, never a type's, and then its content. Nearly all are in messages.proto. Hello and
/// Refused keep the layout of the first release for good, since they are how two releases find out that they do not fit.
/// </summary>
internal static class WireFormat
{
    private const string HelloFormat = "hello/1";
    private const string RefusedFormat = "refused/1";
    private const string ProtobufFormat = "protobuf/1";

    public static byte[] Encode(IWireMessage message) => message switch
    {
        Hello hello => BinaryFields.Encode(writer => WriteHello(writer, hello)),
        Refused refused => BinaryFields.Encode(writer => WriteRefused(writer, refused)),
        _ => EncodeEnvelope(ToProtobuf.Envelope(message)),
    };

    /// <exception cref="InvalidDataException">It is of an unknown kind, or does not follow its schema.</exception>
    public static IWireMessage Decode(byte[] bytes)
    {
        try
        {
            using var reader = BinaryFields.Reader(bytes);
            var format = reader.ReadString();
            var content = bytes.AsSpan((int)reader.BaseStream.Position);
            return format switch
            {
                HelloFormat => ReadHello(reader),
                RefusedFormat => new Refused(reader.ReadString()),
                ProtobufFormat => FromProtobuf.Message(Generated.Envelope.Parser.ParseFrom(content)),
                _ => throw new InvalidDataException($"a message is of the unknown kind {Printable.Quoted(format)}"),
            };
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentException)
        {
            throw new InvalidDataException("a message does not follow its schema", error);
        }
    }

    private static byte[] EncodeEnvelope(Generated.Envelope envelope)
    {
        var format = BinaryFields.Encode(writer => writer.Write(ProtobufFormat));
        var bytes = new byte[format.Length + envelope.CalculateSize()];
        format.CopyTo(bytes, 0);
        envelope.WriteTo(bytes.AsSpan(format.Length));
        return bytes;
    }

    private static void WriteHello(BinaryWriter writer, Hello hello)
    {
        writer.Write(HelloFormat);
        writer.Write(hello.Process);
        writer.Write(hello.Session);
        writer.Write(hello.Compatibility);
        writer.Write(hello.Design);
        writer.WriteMachine(hello.Machine);
    }

    private static Hello ReadHello(BinaryReader reader) => new(
        Process: reader.ReadInt64(),
        Session: reader.ReadInt32(),
        Compatibility: reader.ReadString(),
        Design: reader.ReadString(),
        Machine: reader.ReadMachine());

    private static void WriteRefused(BinaryWriter writer, Refused refused)
    {
        writer.Write(RefusedFormat);
        writer.Write(refused.Reason);
    }
}
