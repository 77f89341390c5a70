using PolicyAdmin.Application.Reports;
using PolicyAdmin.Host.Commands;

namespace PolicyAdmin.Integration.Tests.Application.Reports;

/// <summary>The mistakes in a report's definition that would leave a part of it out with no error.</summary>
public sealed class DefinitionTests
{
    [Fact]
    public void Every_report_is_listed_once_under_a_name_of_its_own()
    {
        var written = typeof(Report).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Report)) && !type.IsAbstract);

        Assert.Equal(written.Select(type => type.Name).Order(), AllReports.List.Select(report => report.GetType().Name).Order());
        Assert.Distinct(AllReports.List.Select(report => report.Name), StringComparer.OrdinalIgnoreCase);
    }

    [Fact]
    public void Every_command_is_in_a_group_that_exists_and_has_columns_to_print()
    {
        var groups = CommandLine.Root().Subcommands;

        Assert.All(AllReports.List.Where(report => report.Command is not null), report =>
        {
            var group = Assert.Single(groups, group => group.Name == report.Command!.Group);
            Assert.Contains(group.Subcommands, command => command.Name == report.Command!.Name);
            Assert.NotEmpty(report.Columns);
        });
    }

    [Fact]
    public void A_download_needs_only_the_run_that_its_address_has() => Assert.All(
        AllReports.List.Where(report => report.Download is not null),
        report => Assert.Equal([ReportParameter.Run], report.Parameters.Where(parameter => parameter.Kind != ParameterKind.Text)));
}
