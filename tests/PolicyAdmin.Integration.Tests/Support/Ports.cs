using System.Net;
using System.Net.Sockets;

namespace PolicyAdmin.Integration.Tests.Support;

internal static class Ports
{
    // Below the range that the system gives to outgoing connections, so none can take a port while its server is starting or stopped.
    private static int _last = Random.Shared.Next(10_000, 30_000);

    /// <summary>A free loopback port that no other test of this run gets.</summary>
    public static int Next()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _last);
            using var listener = new TcpListener(IPAddress.Loopback, port);
            try
            {
                listener.Start();
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                continue;
            }
        }
    }
}
