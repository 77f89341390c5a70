namespace PolicyAdmin.Files.Policies;

/// <summary>Takes a column such as a lender's "Premi" as the premium charged, in the rows whose premium is known to be single.</summary>
internal static class SinglePremiums
{
    /// <summary>The row's terms must be settled.</summary>
    public static void Settle(RowValues row)
    {
        if (row.Faults.Count > 0 || Amount(row, PolicyField.SinglePremium) is not { } single)
            return;
        var annual = Amount(row, PolicyField.ChargedAnnualPremium);
        if (!IsPaidOnce(row))
        {
            if (annual is null)
            {
                row.Refuse(PolicyField.SinglePremium, $"found {single}, but the row has regular premiums. If it has one premium, "
                    + "give --set paymentsPerYear=single; if this is a year's, --map chargedAnnualPremium=COLUMN; else --map singlePremium=");
            }
        }
        else if (annual is null || annual == single)
        {
            row[PolicyField.ChargedAnnualPremium] = row[PolicyField.SinglePremium];
        }
        else
        {
            row.Refuse(PolicyField.SinglePremium, $"found {single}, but also an annual premium of {annual}; expected one of them");
        }
    }

    public static bool IsPaidOnce(RowValues row) => row.PremiumYears is <= 1 && row.Text(PolicyField.PaymentsPerYear) is null or "1";

    /// <summary>Null for 0 too, which is how a book with both columns fills the other one.</summary>
    private static decimal? Amount(RowValues row, PolicyField field) =>
        row.Amount(field) is > 0 and var amount ? amount : null;
}
