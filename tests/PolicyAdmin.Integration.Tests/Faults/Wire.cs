using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Npgsql;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Faults;

/// <summary>The network between services and one of the tests' servers: a relay on loopback that can be cut, unplugged or muted.</summary>
internal sealed class Wire : IDisposable
{
    private readonly ConcurrentDictionary<Socket, bool> _sockets = new();
    private readonly DnsEndPoint _server;
    private readonly int _port = Ports.Next();
    private TcpListener? _listener;
    private TaskCompletionSource? _muted;
    private long _bytesUntilCut = long.MaxValue;

    private Wire(string host, int port, Func<int, string> address)
    {
        (_server, Address) = (new DnsEndPoint(host, port), address(_port));
        Restore();
    }

    /// <summary>The server's connection string or URL, by way of this wire.</summary>
    public string Address { get; }

    public static Wire ToPostgres(string connectionString)
    {
        var server = new NpgsqlConnectionStringBuilder(connectionString);
        return new Wire(server.Host!, server.Port, port => new NpgsqlConnectionStringBuilder(connectionString) { Host = "127.0.0.1", Port = port }.ConnectionString);
    }

    public static Wire ToBroker(string url)
    {
        var server = new Uri(url);
        return new Wire(server.Host, server.Port, port => new UriBuilder(server) { Host = "127.0.0.1", Port = port }.Uri.AbsoluteUri);
    }

    /// <summary>Resets every connection. New ones are let through.</summary>
    public void Cut()
    {
        foreach (var socket in _sockets.Keys)
            Close(socket);
    }

    /// <summary>Cuts once, when about this many more bytes have passed in either direction.</summary>
    public void CutAfter(int bytes) => Volatile.Write(ref _bytesUntilCut, bytes);

    /// <summary>Resets every connection and refuses new ones, as a stopped server does.</summary>
    public void Unplug()
    {
        Interlocked.Exchange(ref _listener, null)?.Dispose();
        Cut();
    }

    /// <summary>Holds every byte back and closes nothing, as a broken network does.</summary>
    public void Mute() => Volatile.Write(ref _muted, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));

    public void Restore()
    {
        Interlocked.Exchange(ref _muted, null)?.SetResult();
        if (_listener is not null)
            return;
        var listener = _listener = new TcpListener(IPAddress.Loopback, _port);
        listener.Start();
        _ = Task.Run(() => AcceptAsync(listener));
    }

    public void Dispose() => Unplug();

    private async Task AcceptAsync(TcpListener listener)
    {
        while (Volatile.Read(ref _listener) == listener)
        {
            try
            {
                _ = RelayAsync(await listener.AcceptSocketAsync());
            }
            catch (Exception error) when (error is SocketException or InvalidOperationException)
            {
                // The caller gave up, or the wire was unplugged.
            }
        }
    }

    private async Task RelayAsync(Socket client)
    {
        var server = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            client.NoDelay = _sockets[client] = _sockets[server] = true;
            await server.ConnectAsync(_server);
            if (Volatile.Read(ref _listener) is not null)
                await Task.WhenAny(PumpAsync(client, server), PumpAsync(server, client));
        }
        finally
        {
            Close(client);
            Close(server);
        }
    }

    private async Task PumpAsync(Socket from, Socket to)
    {
        var buffer = new byte[64 * 1024];
        while (await from.ReceiveAsync(buffer) is > 0 and var count)
        {
            await (Volatile.Read(ref _muted)?.Task ?? Task.CompletedTask);
            if (Interlocked.Add(ref _bytesUntilCut, -count) < 0 && Interlocked.Exchange(ref _bytesUntilCut, long.MaxValue) < 0)
                Cut();
            await to.SendAsync(buffer.AsMemory(0, count));
        }
    }

    private void Close(Socket socket)
    {
        _sockets.TryRemove(socket, out _);
        socket.Dispose();
    }
}
