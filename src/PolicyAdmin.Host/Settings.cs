using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Host.Jobs;

namespace PolicyAdmin.Host;

/// <summary>The program's settings, checked once. Arguments outrank environment variables, which outrank appsettings.json here, then the one in the home folder.</summary>
internal sealed partial record Settings(IConfigurationRoot Configuration, string Home, string? Postgres, string? RabbitMq, ValuationSchedule Schedule, int ChunkSize, int Workers)
{
    private static readonly Dictionary<string, string?> Arguments = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Keeps the arguments of the forms <c>--Section:Key=value</c> and <c>--Section:Key value</c>, and gives the others.</summary>
    public static string[] TakeFrom(string[] arguments)
    {
        var others = new List<string>();
        for (var index = 0; index < arguments.Length; index++)
        {
            if (SettingArgument().Match(arguments[index]) is { Success: true, Groups: var parts } && (parts["value"].Success || index + 1 < arguments.Length))
                Arguments[parts["key"].Value.Replace("__", ":", StringComparison.Ordinal)] = parts["value"].Success ? parts["value"].Value : arguments[++index];
            else
                others.Add(arguments[index]);
        }

        return [.. others];
    }

    /// <exception cref="InputRefusedException">A setting cannot be used.</exception>
    public static Settings Load()
    {
        var home = Environment.GetEnvironmentVariable("POLICYADMIN_HOME") is { Length: > 0 } given
            ? Path.GetFullPath(given)
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "PolicyAdmin");
        var configuration = Read(home);
        var faults = new List<Fault>();
        string? Text(string key) => string.IsNullOrWhiteSpace(configuration[key]) ? null : configuration[key]?.Trim();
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
            Count("Valuation:Workers", Math.Min(Environment.ProcessorCount, 4), 32));
        return faults.Count == 0 ? settings : throw new InputRefusedException(faults);
    }

    // The generated text would show the passwords.
    public override string ToString() => nameof(Settings);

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
