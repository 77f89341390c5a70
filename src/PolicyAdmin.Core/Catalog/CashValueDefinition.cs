using System.Runtime.CompilerServices;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Catalog;

public enum CashValueKind
{
    Reserve,
    AdjustedPremium,
    Table,
    UnexpiredPremium,
}

/// <summary>A rule for cash values as it is stored: with its defaults filled in, and a table's file replaced by its rows.</summary>
public sealed record CashValueDefinition(CashValueKind Kind)
{
    private const int MostRows = 20_000;

    /// <summary>A rule holds a copy of its table, so all the cells of a product must share one. A field would make equal records differ.</summary>
    private static readonly ConditionalWeakTable<CashValueDefinition, CashValueRule> Rules = [];

    public int FromYear { get; init; }

    public double? Rate { get; init; }

    public ReserveMethod? Method { get; init; }

    public IReadOnlyList<double>? Shares { get; init; }

    public IReadOnlyList<double>? Charges { get; init; }

    public double? Share { get; init; }

    public IReadOnlyList<CashValueRow>? Rows { get; init; }

    /// <summary>Null where it has recorded a fault.</summary>
    internal static CashValueDefinition? Read(JsonFields fields, TableFileReader? files, List<string> warnings)
    {
        if (fields.Required("kind").Choice<CashValueKind>() is not { } kind)
            return null;

        var faults = fields.FaultCount;
        var common = new CashValueDefinition(kind) { FromYear = fields["fromYear"].Integer() ?? 0, Rate = fields["rate"].Figure() };
        var definition = kind switch
        {
            CashValueKind.Reserve => common with
            {
                Method = fields["method"].Choice<ReserveMethod>() ?? ReserveMethod.Prospective,
                Shares = fields["shares"].YearlyFigures() ?? [1],
                Charges = fields["charges"].YearlyFigures() ?? [0],
            },
            CashValueKind.AdjustedPremium => common,
            CashValueKind.Table => common with { Rows = ReadRows(fields, files, warnings) },
            CashValueKind.UnexpiredPremium => common with { Share = fields.Required("share").Figure() },
        };
        fields.RefuseUnknown();
        return fields.FaultCount == faults && fields.Checked(definition.ToRule) is not null ? definition : null;
    }

    internal CashValueRule ToRule() => Rules.GetValue(this, definition => definition.NewRule());

    private CashValueRule NewRule()
    {
        var rule = Kind switch
        {
            CashValueKind.Reserve => CashValueRule.Reserve(Method.GetValueOrDefault(), Shares, Charges),
            CashValueKind.AdjustedPremium => CashValueRule.AdjustedPremium(),
            CashValueKind.Table => CashValueRule.Table(Rows ?? []),
            CashValueKind.UnexpiredPremium => CashValueRule.UnexpiredPremium(Share ?? double.NaN),
        };
        return rule with { FromYear = FromYear, Rate = Rate };
    }

    private static IReadOnlyList<CashValueRow>? ReadRows(JsonFields fields, TableFileReader? files, List<string> warnings)
    {
        if (fields["file"].IsPresent == fields["rows"].IsPresent)
            fields.Refuse("rows", "a table of cash values needs either rows or a file, and not both");
        return fields["file"].IsPresent
            ? CashValueFile.Read(fields, files, warnings)
            : fields["rows"].Items(1, MostRows)?.Select(ReadRow).OfType<CashValueRow>().ToList();
    }

    private static CashValueRow? ReadRow(JsonField field)
    {
        if (field.Object() is not { } fields)
            return null;

        var perThousand = fields.Required("perThousand").YearlyFigures();
        var age = fields["age"].Integer();
        var sex = fields["sex"].Choice<Sex>();
        var termYears = fields["termYears"].Integer();
        var premiumYears = fields["premiumYears"].Integer();
        fields.RefuseUnknown();
        return perThousand is null ? null : fields.Checked(() => new CashValueRow(perThousand, age, sex, termYears, premiumYears));
    }
}
