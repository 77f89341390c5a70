using System.Text.Json.Nodes;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>Reads a mortality table that is given inline or as a file. Both are stored inline.</summary>
public static class TableReader
{
    private const int MostAges = 200;
    private const string ExpectedRate = "a probability from 0 to 1; 5 per thousand is 0.005";

    /// <summary>The library's table for these rates.</summary>
    public static Mortality ToMortality(this TableRates rates, FractionalAges fractional = FractionalAges.Uniform) =>
        Mortality.Table(rates.FirstAge, rates.Q, rates.Select is { } select ? new SelectTable(select.FirstAge, select.Q) : null, fractional);

    /// <summary>Adds the members that give these rates inline to a mortality object.</summary>
    public static JsonObject WriteTo(this TableRates rates, JsonObject json)
    {
        json["firstAge"] = rates.FirstAge;
        json["q"] = rates.Q.Select(rate => rate + 0.0).ToJson();
        if (rates.Select is { } select)
        {
            var rows = select.Q.Select(row => new JsonArray([.. row.Select(rate => (JsonNode?)(rate + 0.0))]));
            json["select"] = new JsonObject { ["firstAge"] = select.FirstAge, ["q"] = new JsonArray([.. rows]) };
        }

        return json;
    }

    internal static Mortality? Read(JsonFields fields, JsonObject json, TableFileReader? files, List<string> warnings)
    {
        var rates = fields["file"].IsPresent ? FromFile(fields, files) : Inline(fields);
        if (fields["fractional"].ChoiceOr(FractionalAges.Uniform) is not { } fractional || rates is null)
            return null;

        warnings.AddRange(rates.Warnings);
        rates.WriteTo(json)["fractional"] = fractional.JsonName();
        return fields.Checked(() => rates.ToMortality(fractional));
    }

    private static TableRates? FromFile(JsonFields fields, TableFileReader? files)
    {
        var file = new NamedFile(fields, "give the rates inline, as `policyadmin table show FILE --json` prints them");
        var column = fields["column"].ColumnName();
        var selectBy = fields["selectBy"].Choice<SelectBy>();
        var values = fields["values"].Choice<TableValues>();
        var where = RowFilter.Read(fields["where"]);
        var hasInvalidOption = fields["column"].Spoils(column) || fields["selectBy"].Spoils(selectBy)
            || fields["values"].Spoils(values) || fields["where"].Spoils(where);
        if (!file.CanBeReadBy(files) || hasInvalidOption)
            return null;

        var rates = file.Read(path => files.ReadMortality(new TableFile(path, column, file.Sheet, selectBy, values, where)));
        return rates is null ? null : rates with { Warnings = file.WithPath(rates.Warnings) };
    }

    private static TableRates? Inline(JsonFields fields)
    {
        if (!fields["firstAge"].IsPresent && !fields["q"].IsPresent)
        {
            fields.Self.Refuse("a table needs a name (SULT or SSSM), or firstAge and q, or a file");
            return null;
        }

        var (firstAge, q) = (fields.Required("firstAge").Integer(0, MostAges - 1), fields.Required("q").Figures(MostAges, IsRate, ExpectedRate));
        var select = Select(fields["select"]);
        return firstAge is null || q is null || fields["select"].Spoils(select) ? null : new TableRates(firstAge.Value, q, select, []);
    }

    private static SelectRates? Select(JsonField field)
    {
        if (field.Object() is not { } fields)
            return null;

        var firstAge = fields.Required("firstAge").Integer(0, MostAges - 1);
        var rows = fields.Required("q").Items(1, MostAges - (firstAge ?? 0), allowNulls: true)?.Select(Row).ToList();
        fields.RefuseUnknown();
        return firstAge is null || rows is null || rows.Contains(null) ? null : new SelectRates(firstAge.Value, [.. rows.OfType<double?[]>()]);
    }

    private static double?[]? Row(JsonField field)
    {
        if (field.Items(0, MostAges, allowNulls: true) is not { } cells)
            return field.IsPresent ? null : [];

        double?[] rates = [.. cells.Select(cell => cell.Figure(IsRate, ExpectedRate))];
        return cells.Where((cell, year) => cell.Spoils(rates[year])).Any() ? null : rates;
    }

    private static bool IsRate(double q) => q is >= 0 and <= 1;
}
