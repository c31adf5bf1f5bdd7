using Akka.Actor;
using EcoSweep.Cluster.Protocol;

namespace EcoSweep.Cluster.Membership;

/// <summary>Stands in for one remote party, so that the coordinator sees whole messages and spends no time on encoding.</summary>
internal sealed class RemoteNodeProxy(IActorRef remote, IActorRef coordinator) : UntypedActor
{
    private readonly Packetizer _packetizer = Packetizer.For(Context.System);

    protected override void PreStart() => SetReceiveTimeout(TimeSpan.FromMinutes(2));

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Packet packet:
                Pass(packet);
                break;
            case IWireMessage answer:
                Send(answer);
                break;
            case ReceiveTimeout:
                Context.Stop(Self);
                break;
        }
    }

    private void Pass(Packet packet)
    {
        try
        {
            if (_packetizer.Unpack(packet) is { } question)
            {
                coordinator.Tell(question);
            }
        }
        catch (InvalidDataException error)
        {
            Send(Refused.Incompatible(error.Message));
        }
    }

    private void Send(IWireMessage answer) => _packetizer.Pack(answer).ForEach(packet => remote.Tell(packet, Context.Parent));
}
