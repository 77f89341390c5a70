using System.Text.RegularExpressions;
using Npgsql;

namespace PolicyAdmin.Persistence.Connections;

/// <summary>
/// Reads a database's address in Npgsql's form, or in either of libpq's: a <c>postgres://</c> URL, or <c>host=… dbname=…</c>.
/// A fault never repeats it, since it holds a password.
/// </summary>
public static partial class PostgresAddress
{
    private const string Setting = "ConnectionStrings:Postgres";

    public static string? ToConnectionString(string address, List<Fault> faults)
    {
        try
        {
            var settings = LibpqOptionsOf(address) is { } options ? LibpqOptions.ToNpgsql(options) : new NpgsqlConnectionStringBuilder(address);

            // Npgsql checks that the options fit together only when it makes a pool.
            NpgsqlDataSource.Create(ConnectionSettings.WithDefaults(settings.ConnectionString)).Dispose();
            return settings.ConnectionString;
        }
        catch (InputRefusedException refusal)
        {
            faults.AddRange(refusal.Faults.Select(fault => fault with { Field = Setting }));
        }
        catch (Exception error)
            when (error is ArgumentException or FormatException or KeyNotFoundException or NotSupportedException or OverflowException)
        {
            faults.Add(new Fault(
                Setting,
                "cannot be read; expected Host=…;Database=…;Username=…;Password=… or postgres://user:password@host:5432/database, "
                + "with known options and any @ : / ? # inside a part percent-encoded"));
        }

        return null;
    }

    /// <summary>Null where the address is in Npgsql's form.</summary>
    private static OrderedDictionary<string, string>? LibpqOptionsOf(string address)
    {
        var isUrl = address.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase)
            || address.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase);
        if (isUrl)
            return OptionsOfUrl(address);
        if (Pairs().Match(address) is not { Success: true, Groups: var pairs } || pairs["name"].Captures.Count < 2)
            return null;

        var options = new OrderedDictionary<string, string>();
        foreach (var (name, value) in pairs["name"].Captures.Zip(pairs["value"].Captures))
            options[name.Value] = Escape().Replace(value.Value, "$1");
        return options;
    }

    // Uri takes neither several hosts nor an empty one.
    private static OrderedDictionary<string, string> OptionsOfUrl(string address)
    {
        // A password with a bare / ? or # would be taken for another part, which errors do print. The pattern refuses that.
        if (Url().Match(address) is not { Success: true, Groups: var url })
            throw new FormatException();

        string Text(string part) => Uri.UnescapeDataString(string.Join(',', url[part].Captures.Select(capture => capture.Value)));
        var options = new OrderedDictionary<string, string>
        {
            ["host"] = Text("host"),
            ["port"] = Text("port"),
            ["user"] = Text("user"),
            ["password"] = Text("password"),
            ["dbname"] = Text("dbname"),
        };
        foreach (var option in url["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (option.Split('=', 2) is not [var name, var value])
                throw new FormatException();
            options[Uri.UnescapeDataString(name)] = Uri.UnescapeDataString(value);
        }

        return options;
    }

    [GeneratedRegex(
        """
        ^\w+://
        (?: (?<user>[^:@/?\#]*) (?: :(?<password>[^@/?\#]*) )? @ )?
        (?: (?: \[(?<host>[^\]]+)\] | (?<host>[^:,@/?\#\[]*) ) (?: :(?<port>[0-9]*) | (?<port>) ) (?: , | (?=[/?]|$) ) )+?
        (?: /(?<dbname>[^@?\#]*) )?
        (?: \?(?<query>[^\#]*) )? $
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Url();

    [GeneratedRegex(@"^(?:(?<name>[a-z_]+)\s*=\s*(?:'(?<value>(?:[^'\\]|\\.)*)'|(?<value>(?:[^\s;'\\]|\\.)+))(?:\s+|$))+$")]
    private static partial Regex Pairs();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
