using System.Text.Json.Nodes;

namespace PolicyAdmin;

/// <summary>The files that tests take their expected values and real input from.</summary>
internal static class TestData
{
    /// <summary>The cases of one file in tests/reference.</summary>
    public static JsonArray Reference(string name) => ReferenceFile(name) is var file && file is JsonArray cases ? cases : file["cases"]!.AsArray();

    public static JsonNode ReferenceFile(string name) => JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", name)))!;

    /// <summary>The path of a file in tests/cases: a small, made-up input of a kind that is easy to misread.</summary>
    public static string Case(string name) => Path.Combine(AppContext.BaseDirectory, "cases", name);

    /// <summary>The path of a published file that we may not pass on. Skips the test where those files are absent.</summary>
    public static string RealFile(string relativePath)
    {
        var folder = Environment.GetEnvironmentVariable("POLICYADMIN_TEST_DATA");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), "POLICYADMIN_TEST_DATA does not name a folder of published tables, rates and policies.");
        return Path.Combine(folder, relativePath);
    }
}
