using System.Diagnostics;
using System.Security.Cryptography;

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>A RabbitMQ node on loopback that a test may kill and start again, on the same ports and with the same data.</summary>
internal sealed class PrivateRabbitMq : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Dictionary<string, string> _environment;
    private readonly ChildProcess _portMapper;
    private ChildProcess? _node;

    private PrivateRabbitMq(string settings)
    {
        var (port, managementPort, password) = (Ports.Next(), Ports.Next(), RandomNumberGenerator.GetHexString(32));
        Admin = new BrokerAdmin(new Uri($"amqp://tester:{password}@127.0.0.1:{port}/"), managementPort);
        _environment = new()
        {
            ["HOME"] = _folder.Path,
            ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
            ["ERL_EPMD_PORT"] = $"{Ports.Next()}",
            ["RABBITMQ_DIST_PORT"] = $"{Ports.Next()}",
            ["RABBITMQ_NODENAME"] = "test@localhost",
            ["RABBITMQ_CONF_ENV_FILE"] = _folder.Write("rabbitmq-env.conf", ""),
            ["RABBITMQ_ADVANCED_CONFIG_FILE"] = _folder.Write("advanced.config", $"[{{rabbit, [{settings}]}}]."),
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = _folder.Write("enabled_plugins", "[rabbitmq_management]."),
            ["RABBITMQ_MNESIA_BASE"] = _folder["data"],
            ["RABBITMQ_LOG_BASE"] = _folder["log"],
            ["RABBITMQ_LOGS"] = "-",
            // Erlang's schedulers spin while idle, which would starve the tests on a small machine.
            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] = "+sbwt none +sbwtdcpu none +sbwtdio none -kernel inet_dist_use_interface {127,0,0,1}",
            ["RABBITMQ_CTL_ERL_ARGS"] = "-kernel inet_dist_use_interface {127,0,0,1}",
            ["RABBITMQ_CONFIG_FILE"] = _folder.Write("rabbitmq.conf", $"""
                listeners.tcp.1 = 127.0.0.1:{port}
                management.tcp.ip = 127.0.0.1
                management.tcp.port = {managementPort}
                default_user = tester
                default_pass = {password}

                """),
        };
        // Left to itself the node would start a port mapper as a daemon, which nothing stops.
        _portMapper = Launch("epmd");
    }

    public BrokerAdmin Admin { get; }

    /// <param name="settings">Settings of the rabbit application, as Erlang terms: <c>{consumer_timeout, 3000}</c>.</param>
    public static async Task<PrivateRabbitMq> StartNewAsync(string settings = "")
    {
        var broker = new PrivateRabbitMq(settings);
        try
        {
            await broker.StartAsync();
            return broker;
        }
        catch
        {
            await broker.DisposeAsync();
            throw;
        }
    }

    public Task<string> NewVirtualHostAsync() => Admin.NewVirtualHostAsync();

    public async Task StartAsync()
    {
        var node = _node ??= Launch(TestPrograms.RabbitMq("rabbitmq-server"));
        await node.WaitUntilAsync(async () => node.Log.Contains("Server startup complete", StringComparison.Ordinal) && await Admin.AnswersAsync(), "RabbitMQ has started");
    }

    /// <summary>Raises or clears the memory alarm, as an operator would, by moving its limit.</summary>
    public async Task SetAlarmAsync(bool isOn)
    {
        await using var control = Launch(TestPrograms.RabbitMq("rabbitmqctl"), "set_vm_memory_high_watermark", isOn ? "0.000001" : "0.6");
        Assert.True(await control.WaitForExitAsync() == 0, control.Log);
    }

    /// <summary>Kills the node, as a crash would.</summary>
    public async Task StopAsync()
    {
        if (_node is not null)
            await _node.DisposeAsync();
        _node = null;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        await _portMapper.DisposeAsync();
        _folder.Dispose();
    }

    private ChildProcess Launch(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = _folder.Path };
        foreach (var inherited in start.Environment.Keys.Where(name => name.StartsWith("RABBITMQ_", StringComparison.Ordinal)).ToList())
            start.Environment.Remove(inherited);
        foreach (var (name, value) in _environment)
            start.Environment[name] = value;
        return new ChildProcess(start);
    }
}
