using Microsoft.AspNetCore.WebUtilities;

namespace PolicyAdmin.Web.Console;

/// <summary>
/// The console's addresses, without the path base: <see cref="Html"/> and <see cref="Redirect"/> add that.
/// Users' text goes in the query, since a path cannot hold every policy number: ".." is one.
/// </summary>
internal static class Links
{
    public const string Overview = "/console";
    public const string SignIn = "/console/sign-in";
    public const string SignOut = "/console/sign-out";
    public const string Policies = "/console/policies";
    public const string Runs = "/console/runs";
    public const string RunRoute = $"{Runs}/{{id:long}}";
    public const string Rejections = "/console/rejections";
    public const string Catalog = "/console/catalog";
    public const string Quote = "/console/quote";
    public const string Api = "/console/api";
    public const string Jobs = "/jobs";

    public static IResult Redirect(string address) => TypedResults.LocalRedirect($"~{address}");

    public static string Policy(string number) => $"/console/policy?number={Uri.EscapeDataString(number)}";

    public static string PoliciesFrom(string prefix, string after = "") =>
        $"{Policies}?starting={Uri.EscapeDataString(prefix)}{(after.Length == 0 ? "" : $"&after={Uri.EscapeDataString(after)}")}";

    public static string Basis(string code) => $"/console/basis?code={Uri.EscapeDataString(code)}";

    public static string Run(long id) => $"{Runs}/{id}";

    public static string Report(Report report) => $"/console/reports/{report.Name}";

    public static string Report(Report report, ReportQuery query, string? cursor = null)
    {
        var arguments = report.Parameters.Select(parameter => KeyValuePair.Create(parameter.Name, query.ValueOf(parameter)));
        return QueryHelpers.AddQueryString(Report(report), arguments.Append(new("cursor", cursor)));
    }

    public static string CashFlows(long run, string by) => $"{Report(new CashFlowsReport())}?id={run}&by={by}";

    public static string Explanation(long run, string number) => $"{Run(run)}/reserve?number={Uri.EscapeDataString(number)}";
}
