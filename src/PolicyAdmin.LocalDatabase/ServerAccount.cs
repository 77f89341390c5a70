namespace PolicyAdmin.LocalDatabase;

/// <summary>PostgreSQL refuses to run as root, so root lends it another account. Anyone else runs it as themselves.</summary>
internal static class ServerAccount
{
    // A parent folder of mode 700, such as /root, bars that account. Containers mostly withhold the first and weaker way past it.
    private static readonly string[][] Passes =
    [
        [],
        ["--inh-caps=+dac_read_search", "--ambient-caps=+dac_read_search"],
        ["--inh-caps=+dac_override", "--ambient-caps=+dac_override"],
    ];

    /// <summary>Hands a folder to the server's account, and gives the words to put before a command that works in it.</summary>
    public static async Task<string[]> TakeOverAsync(string folder)
    {
        if (!Environment.IsPrivilegedProcess)
            return [];

        const string Failure = "PostgreSQL does not run as root, and no other account could be used (run this as an ordinary user)";
        var owner = (await Tool.RunAsync(["stat", "--format=%u:%g", folder])).OrThrow(Failure);
        if (owner.StartsWith("0:", StringComparison.Ordinal))
        {
            var account = await Tool.RunAsync(["getent", "passwd", "postgres"]);
            var entry = account.Succeeded ? account.Output : (await Tool.RunAsync(["getent", "passwd", "nobody"])).OrThrow(Failure);
            owner = string.Join(':', entry.Split(':')[2..4]);
            (await Tool.RunAsync(["chown", "-R", owner, folder])).OrThrow(Failure);
        }

        var ids = owner.Split(':');
        var reason = "";
        foreach (var pass in Passes)
        {
            string[] prefix = ["setpriv", $"--reuid={ids[0]}", $"--regid={ids[1]}", "--clear-groups", .. pass, "--"];
            var trial = await Tool.RunAsync([.. prefix, "ls", folder]);
            if (trial.Succeeded)
                return prefix;
            reason = trial.Error;
        }

        throw new LocalDatabaseException($"{Failure}: {reason}");
    }
}
