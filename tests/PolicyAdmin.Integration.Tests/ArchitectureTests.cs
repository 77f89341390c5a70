using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace PolicyAdmin.Integration.Tests;

/// <summary>What each project may use, read from the compiled assemblies, where nothing that is used can hide.</summary>
public sealed class ArchitectureTests
{
    private const string Domain = "PolicyAdmin.Core PolicyAdmin.Actuarial PolicyAdmin.Contracts";
    private const string Database = "Npgsql Microsoft.EntityFrameworkCore EFCore Microsoft.Extensions";

    [Theory]
    [InlineData("Contracts", "")]
    [InlineData("Actuarial", "MathNet")]
    [InlineData("Core", "PolicyAdmin.Actuarial PolicyAdmin.Contracts")]
    [InlineData("Persistence", $"{Domain} {Database}")]
    [InlineData("Messaging", $"{Domain} MassTransit RabbitMQ Microsoft.Extensions")]
    [InlineData("Files", $"{Domain} CsvHelper ExcelDataReader SpreadCheetah Parquet")]
    [InlineData("Migrations", $"PolicyAdmin.Persistence {Database}")]
    public void A_project_uses_only_the_base_library_and(string project, string allowed)
    {
        string[] families = ["System", "netstandard", "Microsoft.Win32", .. allowed.Split(' ')];

        var used = Read(project, metadata => metadata.AssemblyReferences.Select(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name)));

        Assert.Contains("System.Runtime", used);
        Assert.DoesNotContain(used, name => !families.Any(family => IsIn(name, family)));
    }

    [Fact]
    public void The_actuarial_library_touches_no_file_network_console_or_clock()
    {
        string[] forbidden =
        [
            "System.IO.File", "System.IO.FileInfo", "System.IO.FileStream", "System.IO.Directory", "System.Net", "System.Console",
            "get_Now", "get_UtcNow", "get_Today", "System.TimeProvider", "System.Diagnostics.Stopwatch",
        ];

        var used = Read("Actuarial", metadata => metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
            .Concat(metadata.MemberReferences.Select(handle => metadata.GetString(metadata.GetMemberReference(handle).Name))));

        Assert.NotEmpty(used);
        Assert.DoesNotContain(used, name => forbidden.Any(family => IsIn(name, family)));
    }

    private static bool IsIn(string name, string family) => $"{name}.".StartsWith($"{family}.", StringComparison.Ordinal);

    private static string[] Read(string project, Func<MetadataReader, IEnumerable<string>> names)
    {
        using var assembly = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"PolicyAdmin.{project}.dll")));
        return [.. names(assembly.GetMetadataReader())];
    }
}
