namespace PolicyAdmin.Web.Api;

internal static class ReportHeaders
{
    /// <summary>A file has no place for its heading beside its rows, so that goes in the headers of the response.</summary>
    public static void AddTo(this ReportHeading heading, IHeaderDictionary headers)
    {
        if (heading.Run is { } run)
            headers["PolicyAdmin-Valuation-Date"] = run.Date.Iso();
        if (heading.From is { } from)
            headers["PolicyAdmin-From-Valuation-Date"] = from.Date.Iso();
        foreach (var warning in heading.Warnings)
            headers.Append("PolicyAdmin-Warning", warning);
    }
}
