namespace PolicyAdmin.Web;

public static class SettingChecks
{
    /// <summary>A setting's value; null where it is unset or blank, as an empty variable in a compose file is.</summary>
    public static string? Text(this IConfiguration configuration, string key) =>
        string.IsNullOrWhiteSpace(configuration[key]) ? null : configuration[key]?.Trim();

    /// <summary>A misspelt setting must not quietly leave the default in force.</summary>
    public static void RefuseUnknown(this IConfigurationSection section, string[] known, List<Fault> faults) => faults.AddRange(section.GetChildren()
        .Where(setting => !known.Contains(setting.Key, StringComparer.OrdinalIgnoreCase))
        .Select(setting => new Fault(Fault.Excerpt(setting.Path), $"is not a known setting; expected one of {string.Join(", ", known)}")));
}
