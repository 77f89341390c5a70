using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using PolicyAdmin.Web.Access;
using PolicyAdmin.Web.Api.OpenApi;
using PolicyAdmin.Web.Pipeline;

namespace PolicyAdmin.Web.Api;

/// <summary>The route of each report, from its definition.</summary>
internal static class ReportRoutes
{
    public static void MapReports(this RouteGroupBuilder v1)
    {
        foreach (var report in AllReports.List)
        {
            if (report.Route is not { } route)
                continue;
            var page = (report.HasHeading ? typeof(ReportPage<>) : typeof(Page<>)).MakeGenericType(report.RowType);
            var endpoint = report.IsPaged ? v1.MapGet(route.Pattern, PageAsync) : v1.MapGet(route.Pattern, WholeAsync);
            endpoint.Serves(report, isPaged: report.IsPaged)
                .WithName(route.OperationId).WithTags(route.Tag).WithSummary(route.Summary).Produces(StatusCodes.Status200OK, page)
                .AddOpenApiOperationTransformer((operation, _, _) => AddParameters(operation, report, route))
                .AddOpenApiOperationTransformer((_, context, cancellation) => AddBreakdownsAsync(context, report, cancellation));
        }
    }

    /// <summary>Gives a route its report, with the report's role and limit.</summary>
    public static RouteHandlerBuilder Serves(this RouteHandlerBuilder route, Report report, bool isPaged)
    {
        if (report.IsOfRun && !isPaged)
            route.WithMetadata(new RequestLimits.ReadsWholeRun());
        return route.WithMetadata(report).Needs(report.Needs);
    }

    private static async Task<IResult> WholeAsync(AskedReport asked, ReportQueries queries, CancellationToken cancellation)
    {
        var report = asked.Report;
        var query = await queries.OfAsync(asked.Arguments, cancellation);
        var rows = await report.ReadAsync(query, cancellation).ToListAsync(cancellation);
        return Paging.Whole(report.RowType, rows, await report.HeadingAsync(query, rows.Count, cancellation));
    }

    private static async Task<IResult> PageAsync(
        AskedReport asked, string? cursor, int? limit, ReportQueries queries, CancellationToken cancellation)
    {
        var report = asked.Report;
        var place = Paging.Place(cursor);
        var query = await queries.OfAsync(asked.Arguments, cancellation) with { After = place };
        var rows = report.ReadAsync(query, cancellation);
        var heading = await report.HeadingAsync(query, Paging.Size(limit), cancellation);
        return Paging.First(report.RowType, rows, limit, (last, count) => report.PlaceAfter(last, count, query), heading);
    }

    /// <summary>Their rows are schemas of their own. A choice of schemas in the answer would change its type in every generated client.</summary>
    private static async Task AddBreakdownsAsync(OpenApiOperationTransformerContext context, Report report, CancellationToken cancellation)
    {
        foreach (var rowType in report.Breakdowns.Select(breakdown => breakdown.Report.RowType))
            context.Document?.AddComponent(rowType.Name, await context.GetOrCreateSchemaAsync(rowType, null, cancellation));
    }

    private static Task AddParameters(OpenApiOperation operation, Report report, ReportRoute route)
    {
        var own = report.Parameters.Select(parameter => new OpenApiParameter
        {
            Name = parameter.Name,
            In = route.Pattern.Contains($"{{{parameter.Name}", StringComparison.Ordinal) ? ParameterLocation.Path : ParameterLocation.Query,
            Required = parameter.Kind != ParameterKind.Text,
            Description = OpenApiRoute.CommonParameters.ContainsKey(parameter.Name) ? null : parameter.Help,
            Schema = parameter.Kind == ParameterKind.Text
                ? new OpenApiSchema { Type = JsonSchemaType.String }
                : new OpenApiSchema { Type = JsonSchemaType.Integer, Format = "int64" },
        });
        if (report.Parameters.Count > 0)
        {
            var ofPaging = operation.Parameters?.Where(parameter => parameter.In == ParameterLocation.Query) ?? [];
            operation.Parameters = [.. own.OrderBy(parameter => parameter.In != ParameterLocation.Path), .. ofPaging];
        }

        return Task.CompletedTask;
    }
}
