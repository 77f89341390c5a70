using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using PolicyAdmin.Application;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Application.Policies;
using PolicyAdmin.Application.Valuation;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Web.Console.Parts;

namespace PolicyAdmin.Integration.Tests;

/// <summary>What each project may use, read from the compiled assemblies, where nothing that is used can hide.</summary>
public sealed class ArchitectureTests
{
    private const string Domain = "PolicyAdmin.Core PolicyAdmin.Actuarial PolicyAdmin.Contracts";
    private const string UseCases = $"PolicyAdmin.Application {Domain}";
    private const string Database = "Npgsql Microsoft.EntityFrameworkCore EFCore Microsoft.Extensions";
    private const string WebLibraries = "Microsoft.AspNetCore Microsoft.Extensions Microsoft.IdentityModel Microsoft.Net.Http Microsoft.OpenApi "
        + "Hangfire.Core Hangfire.AspNetCore Scalar ScottPlot SkiaSharp";

    [Theory]
    [InlineData("Contracts", "")]
    [InlineData("Actuarial", "MathNet")]
    [InlineData("Core", "PolicyAdmin.Actuarial PolicyAdmin.Contracts")]
    [InlineData("Application", $"{Domain} Cronos")]
    [InlineData("Persistence", $"{UseCases} {Database}")]
    [InlineData("Messaging", $"{UseCases} MassTransit RabbitMQ Microsoft.Extensions")]
    [InlineData("Files", $"{UseCases} CsvHelper ExcelDataReader SpreadCheetah Parquet")]
    [InlineData("Web", $"{UseCases} {WebLibraries}")]
    [InlineData("LocalDatabase", "Npgsql")]
    [InlineData("Migrations", $"PolicyAdmin.Persistence {Database}")]
    public void A_project_uses_only_the_base_library_and(string project, string allowed)
    {
        string[] families = ["System", "netstandard", "Microsoft.Win32", .. allowed.Split(' ')];

        var used = Read(project, metadata => metadata.AssemblyReferences.Select(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name)));

        Assert.Contains("System.Runtime", used);
        Assert.DoesNotContain(used, name => !families.Any(family => IsIn(name, family)));
    }

    /// <summary>A route or a page that took a store would get round the use case, and so round its role.</summary>
    [Fact]
    public void The_web_uses_no_store_and_no_use_case_that_lacks_a_role()
    {
        var application = typeof(UseCaseAttribute).Assembly.GetExportedTypes();
        var stores = application.Where(type => type.IsInterface && type != typeof(IFileFormats)).Append(typeof(IEventIntake)).ToList();
        bool TakesAStore(Type type) => type.GetConstructors().SelectMany(constructor => constructor.GetParameters())
            .Any(parameter => stores.Contains(parameter.ParameterType));

        // Sessions find out who is asking, which comes before any role.
        var withoutRole = application.Where(type => TakesAStore(type) && UseCaseAttribute.PermissionOf(type) is null && type != typeof(Sessions));
        var used = Read("Web", metadata => metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}"));

        Assert.Contains(typeof(PolicyLookup).FullName, used);
        Assert.Contains(typeof(RunSteps), withoutRole);
        Assert.Empty(used.Intersect(stores.Concat(withoutRole).Select(type => type.FullName)));
    }

    /// <summary>A page needs the roles of what it injects itself, so its parts must get their use cases from it.</summary>
    [Fact]
    public void No_part_of_a_page_injects_a_use_case()
    {
        var parts = typeof(Grid).Assembly.GetTypes().Where(type => type.Namespace == typeof(Grid).Namespace);
        var injected = parts.SelectMany(part => part.GetProperties(BindingFlags.Instance | BindingFlags.NonPublic)).Select(one => one.PropertyType).ToList();

        Assert.Contains(typeof(BookCalendar), injected);
        Assert.Empty(injected.Intersect(UseCaseAttribute.Classes));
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
