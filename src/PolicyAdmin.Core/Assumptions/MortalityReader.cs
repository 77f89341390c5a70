using System.Text.Json.Nodes;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Input;
using static System.FormattableString;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>Reads one mortality object: a law, a built-in model, or a table that is inline or in a file.</summary>
public static class MortalityReader
{
    private const double WholeTable = 100;

    // A smaller percent is a multiple, such as 0.9 or 2, typed in its place.
    private const double LowestPercent = 5;
    private const double LowestUsualPercent = 30;
    private const double HighestUsualPercent = 500;

    private enum Kind
    {
        DeMoivre,
        Gompertz,
        Makeham,
        Weibull,
        Table,
    }

    /// <summary>The mortality and the lives that it is for; or null, with faults recorded. Warnings from a table file are added to <paramref name="warnings"/>.</summary>
    public static Canonical<MortalityRule>? Read(JsonField field, TableFileReader? files, List<string> warnings, Action<JsonFields>? readMore = null)
    {
        if (field.Object() is not { } fields || fields.Required("kind").Choice<Kind>() is not { } kind)
            return null;

        var (sex, riskClass, ultimate) = (fields["sex"].Choice<Sex>(), fields["riskClass"].Text()?.Trim().ToLowerInvariant(), fields["ultimate"].Boolean());
        var json = new JsonObject();
        if (sex is not null)
            json["sex"] = sex.Value.JsonName();
        if (riskClass is not null)
            json["riskClass"] = riskClass;
        json["kind"] = kind.JsonName();

        var mortality = kind switch
        {
            Kind.DeMoivre => DeMoivre(fields, json),
            Kind.Weibull => Weibull(fields, json),
            Kind.Table when fields["name"].IsPresent => BuiltIn(fields["name"], json, ultimate == true),
            Kind.Table => TableReader.Read(fields, json, files, warnings),
            _ => Makeham(fields, json, hasConstant: kind == Kind.Makeham),
        };
        var percent = Percent(fields["percent"], warnings);
        var improvement = ImprovementReader.Read(fields["improvement"], files, warnings);
        readMore?.Invoke(fields);
        fields.RefuseUnknown();
        if (mortality is null || fields["sex"].Spoils(sex) || fields["riskClass"].Spoils(riskClass) || fields["ultimate"].Spoils(ultimate))
            return null;
        if (percent is null || fields["improvement"].Spoils(improvement))
            return null;

        if (ultimate == true)
            json.Remove("select");

        // Both are left out at their defaults, so a basis without them keeps its hash.
        if (percent != WholeTable)
            json["percent"] = percent;
        if (improvement is not null)
            json["improvement"] = improvement.Json;

        var rule = fields.Checked(() => new MortalityRule(ultimate == true ? mortality.Ultimate : mortality, sex, riskClass)
        {
            Percent = percent.Value,
            Improvement = improvement?.Value,
        });
        return rule is null ? null : new(rule, json);
    }

    /// <summary>The built-in model of that name, in any letter case.</summary>
    public static Mortality? BuiltIn(string? name) => name?.ToUpperInvariant() switch
    {
        "SULT" => StandardMortality.Ultimate,
        "SSSM" => StandardMortality.Select,
        _ => null,
    };

    private static double? Percent(JsonField field, List<string> warnings)
    {
        if (!field.IsPresent)
            return WholeTable;

        var percent = field.Figure(given => given >= LowestPercent, $"a percentage of at least {LowestPercent}; 90% of the table is 90, not 0.9");
        if (percent is < LowestUsualPercent or > HighestUsualPercent)
            warnings.Add(Invariant($"{field.Path} of {percent} multiplies each q by {percent / 100:0.####}; 100 leaves the table as it is"));
        return percent;
    }

    private static Mortality? BuiltIn(JsonField field, JsonObject json, bool ultimate)
    {
        var name = field.Text();
        var mortality = BuiltIn(name);
        if (mortality is null && name is not null)
            field.Expected("a built-in table, SULT or SSSM");
        json["name"] = ultimate ? "SULT" : name?.ToUpperInvariant();
        return mortality;
    }

    private static Mortality? DeMoivre(JsonFields fields, JsonObject json) =>
        Omega(fields.Required("omega"), json, usual: null) is { } omega ? fields.Checked(() => Mortality.DeMoivre(omega)) : null;

    private static Mortality? Weibull(JsonFields fields, JsonObject json) =>
        (fields.Parameters(json, "shape", "scale"), Omega(fields["omega"], json)) is ([var shape, var scale], { } omega)
            ? fields.Checked(() => Mortality.Weibull(shape, scale, omega))
            : null;

    private static Mortality? Makeham(JsonFields fields, JsonObject json, bool hasConstant)
    {
        var constant = hasConstant ? fields.Parameters(json, "a") : [0];
        var (ageing, omega, select) = (fields.Parameters(json, "b", "c"), Omega(fields["omega"], json), Select(fields["select"], json));
        var mortality = (constant, ageing, omega) is ([var a], [var b, var c], { } limit) ? fields.Checked(() => Mortality.Makeham(a, b, c, limit, select)) : null;
        return fields["select"].Spoils(select) ? null : mortality;
    }

    private static int? Omega(JsonField field, JsonObject json, int? usual = Mortality.DefaultOmega)
    {
        var omega = field.IsPresent ? field.Integer() : usual;
        json["omega"] = omega;
        return omega;
    }

    private static SelectPeriod? Select(JsonField field, JsonObject json)
    {
        if (field.Object() is not { } fields)
            return null;

        var (years, factor) = (fields.Required("years").Integer(), fields.Required("factor").Figure());
        fields.RefuseUnknown();
        json["select"] = new JsonObject { ["years"] = years, ["factor"] = factor };
        return years is null || factor is null ? null : fields.Checked(() => new SelectPeriod(years.Value, factor.Value));
    }
}
