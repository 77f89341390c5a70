using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Persistence.Connections;
using PolicyAdmin.Web;
using PolicyAdmin.Web.Access;
using PolicyAdmin.Web.Pipeline;

namespace PolicyAdmin.Host.Wiring;

/// <summary>The program's settings, checked once. Each source in <see cref="Read"/> outranks those before it.</summary>
internal sealed partial record Settings(
    IConfigurationRoot Configuration, string Home, string? Postgres, string? RabbitMq, ValuationSchedule Schedule, int ChunkSize, int Workers)
{
    private const int UsualRequestsPerSecond = 20_000;

    private static readonly Dictionary<string, string?> Arguments = new(StringComparer.OrdinalIgnoreCase);

    public required WebSettings Web { get; init; }

    /// <summary>Whether an event with an unknown field or a doubtful amount is rejected.</summary>
    public bool IsIntakeStrict { get; private init; }

    public bool LogsJson { get; private init; }

    /// <summary>Whether traces and metrics are sent to an OpenTelemetry collector.</summary>
    public bool HasCollector { get; private init; }

    /// <summary>Keeps the arguments of the forms <c>--Section:Key=value</c> and <c>--Section:Key value</c>, and gives the others.</summary>
    public static string[] TakeFrom(string[] arguments)
    {
        var others = new List<string>();
        for (var index = 0; index < arguments.Length; index++)
        {
            // Most command lines have no setting, and start sooner without the pattern.
            var setting = arguments[index].AsSpan().ContainsAny(':', '_') ? SettingArgument().Match(arguments[index]) : Match.Empty;
            var key = setting.Groups["key"].Value.Replace("__", ":", StringComparison.Ordinal);
            if (setting.Groups["value"] is { Success: true } value)
                Arguments[key] = value.Value;
            else if (setting.Success && index + 1 < arguments.Length)
                Arguments[key] = arguments[++index];
            else
                others.Add(arguments[index]);
        }

        return [.. others];
    }

    /// <exception cref="InputRefusedException">A setting cannot be used.</exception>
    public static Settings Load()
    {
        var userData = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        var home = Environment.GetEnvironmentVariable("POLICYADMIN_HOME") is { Length: > 0 } given
            ? Path.GetFullPath(given)
            : Path.Combine(userData, "PolicyAdmin");
        return From(Read(home), home);
    }

    /// <exception cref="InputRefusedException">A setting cannot be used.</exception>
    public static Settings From(IConfigurationRoot configuration, string home)
    {
        var faults = new List<Fault>();
        string? Text(string key) => configuration.Text(key);
        int Count(string key, int byDefault, int most)
        {
            if (Text(key) is not { } text)
                return byDefault;
            if (!int.TryParse(text, CultureInfo.InvariantCulture, out var count) || count < 1 || count > most)
                faults.Add(new Fault(key, $"found \"{Fault.Excerpt(text)}\"; expected a whole number from 1 to {most}"));
            return count;
        }

        var settings = new Settings(
            configuration,
            home,
            Text("ConnectionStrings:Postgres") is { } postgres ? PostgresAddress.ToConnectionString(postgres, faults) : null,
            Text("ConnectionStrings:RabbitMq"),
            ValuationSchedule.Read(Text("Valuation:Cron"), Text("Valuation:TimeZone"), faults),
            Count("Valuation:ChunkSize", 50_000, 500_000),
            Count("Valuation:Workers", 4, 32))
        {
            Web = new WebSettings(
                Count("Api:RequestsPerSecond", UsualRequestsPerSecond, 1_000_000),
                PathBase.Read(configuration, faults),
                JwtSettings.Read(configuration.GetSection("Jwt"), faults)),
            IsIntakeStrict = OneOf(configuration, "Intake:Strict", ["true", "false"], faults) == "true",
            LogsJson = ReadLogging(configuration, faults),
            HasCollector = ReadCollector(configuration, faults),
        };
        configuration.GetSection("Valuation").RefuseUnknown(["Cron", "TimeZone", "ChunkSize", "Workers"], faults);
        configuration.GetSection("Intake").RefuseUnknown(["Strict"], faults);

        // A misspelt address would put the book in the private cluster, or leave the queue unread.
        if (Text("ConnectionStrings:Postgres") is null || settings.RabbitMq is null)
            configuration.GetSection("ConnectionStrings").RefuseUnknown(["Postgres", "RabbitMq"], faults);
        return faults.Count == 0 ? settings : throw new InputRefusedException(faults);
    }

    // The generated text would show the passwords.
    public override string ToString() => nameof(Settings);

    /// <summary>Checks the levels, and gives whether the format is JSON.</summary>
    private static bool ReadLogging(IConfiguration configuration, List<Fault> faults)
    {
        foreach (var level in configuration.GetSection("Logging:LogLevel").GetChildren())
            OneOf(configuration, level.Path, Enum.GetNames<LogLevel>(), faults);
        return OneOf(configuration, "Logging:Format", ["text", "json"], faults) == "json";
    }

    private static bool ReadCollector(IConfiguration configuration, List<Fault> faults)
    {
        const string Key = "OTEL_EXPORTER_OTLP_ENDPOINT";
        if (configuration.Text(Key) is not { } endpoint)
            return false;

        // The exporter would ignore either fault in silence, and send to its default.
        if (!Uri.TryCreate(endpoint, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
            faults.Add(new Fault(Key, "cannot be read; expected a URL such as http://collector:4317"));
        OneOf(configuration, "OTEL_EXPORTER_OTLP_PROTOCOL", ["grpc", "http/protobuf"], faults);
        return true;
    }

    private static string? OneOf(IConfiguration configuration, string key, string[] choices, List<Fault> faults)
    {
        var text = configuration.Text(key);
        var choice = choices.FirstOrDefault(one => one.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (text is not null && choice is null)
            faults.Add(new Fault(key, $"found \"{Fault.Excerpt(text)}\"; expected one of {string.Join(", ", choices)}"));
        return choice;
    }

    private static IConfigurationRoot Read(string home)
    {
        try
        {
            return new ConfigurationBuilder()
                .AddJsonFile(Path.Combine(home, "appsettings.json"), optional: true)
                .AddJsonFile(Path.GetFullPath("appsettings.json"), optional: true)
                .AddEnvironmentVariables()
                .AddInMemoryCollection(Arguments)
                .Build();
        }
        catch (InvalidDataException error)
        {
            throw new InputRefusedException("", $"{error.Message} {error.GetBaseException().Message}");
        }
    }

    [GeneratedRegex(@"^--(?<key>[A-Za-z]+(:|__)[\w:.]+)(=(?<value>.*))?$", RegexOptions.Singleline)]
    private static partial Regex SettingArgument();
}
