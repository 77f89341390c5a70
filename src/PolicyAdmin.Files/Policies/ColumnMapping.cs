using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>Finds for each field its column or the value that was set.</summary>
internal sealed class ColumnMapping
{
    private readonly FieldChoices _choices;
    private readonly WrittenForms _forms;
    private readonly Dictionary<Column, string> _free;
    private readonly List<Fault> _doubts = [];

    /// <summary>
    /// Takes what the user chose, and then the columns with certain or loose headings for the fields of the issue.
    /// </summary>
    public ColumnMapping(IReadOnlyList<Column> columns, FieldChoices choices, WrittenForms forms)
    {
        Columns = columns;
        _choices = choices;
        _forms = forms;
        _free = columns.ToDictionary(column => column, HeadingRows.KeyOf);
        foreach (var (field, value) in choices.Set)
            Readers.Add(new FieldReader(field, null, Cell.Written(value), forms));
        foreach (var (field, wanted) in choices.Map.Where(pair => pair.Value.Length > 0))
        {
            var column = Column.Find(columns, wanted, $"--map {field.Label}");
            var countsMonths = field.InMonths is { } inMonths && !choices.Has(inMonths) && Vocabulary.SaysMonthsAlone(column.FullName);
            Take(countsMonths ? field.InMonths! : field, column);
        }

        foreach (var field in PolicyField.OfIssue.Where(field => !choices.Has(field)))
        {
            // Beside a birth date, a column that says only "age" may well be the age today.
            var found = Headed(field.Headings.Certain);
            if (found.Count == 0 && !(field.Name == "age" && Has("birthDate", field.Insured)))
                found = Headed(field.Headings.Loose);
            TakeOnly(field, found);
        }

        Readers.Sort((one, other) => one.Field.Slot - other.Field.Slot);
        LeastCells = Readers.Where(reader => reader.Field.IsOfIssue).Max(reader => reader.Column?.Index + 1) ?? 0;
    }

    public IReadOnlyList<Column> Columns { get; }

    /// <summary>In the order of <see cref="PolicyField.All"/>.</summary>
    public List<FieldReader> Readers { get; } = [];

    /// <summary>How far a row must reach. Some programs leave out a last column that is empty.</summary>
    public int LeastCells { get; }

    /// <summary>A status with no exit date, or an exit date with no status, which was therefore left unread.</summary>
    public FieldReader? HalfOfExit { get; private set; }

    /// <summary>Those with no heading too.</summary>
    public IEnumerable<Column> Unused =>
        Columns.Where(column => !RefusedRows.IsOwn(column) && !Readers.Exists(reader => reader.Column == column));

    /// <summary>Why the file cannot be read with these columns.</summary>
    public List<Fault> Faults => [.. _doubts, .. Missing().Where(missing => !_doubts.Exists(doubt => doubt.Field == missing.Field))];

    /// <summary>The whole mapping of a file. Throws where a required field has no column, or a field has two.</summary>
    public static ColumnMapping Of(
        HeadingRows headings, FieldChoices choices, WrittenForms forms, ProductCodes products, IEnumerable<Row> rows)
    {
        var mapping = new ColumnMapping(headings.Columns, choices, forms);
        mapping.TakeLaterHeadings(headings.FirstRows);

        // The answer may take a pass over the file, so it is asked for only where a heading needs it, and once.
        var codes = mapping.ReaderOf(PolicyField.ProductCode);
        var isIncluded = Enum.GetValues<ProductKind>()
            .ToDictionary(kind => kind, kind => new Lazy<bool>(() => products.MayInclude(kind, rows, codes)));
        mapping.TakeHeadingsOfProducts(headings.FirstRows, kind => isIncluded[kind].Value);
        mapping.LeaveOutHalfAnExit();
        return mapping.Faults is [_, ..] faults
            ? throw new InputRefusedException([.. faults, new Fault("", $"the headings are {Column.List(mapping.Columns)}", headings.Main?.Line)])
            : mapping;
    }

    public FieldReader? ReaderOf(PolicyField field) => Readers.Find(reader => reader.Field == field);

    /// <summary>Whether the user named its column or its value, or said that it shall not be read.</summary>
    public bool IsChosen(PolicyField field) => _choices.Has(field);

    /// <summary>Whether the user has said that it shall not be read.</summary>
    public bool IsRuledOut(PolicyField field) => _choices.Map.GetValueOrDefault(field) is "";

    /// <summary>Whether the field is read in some form, or the user has said that it shall not be.</summary>
    public bool IsSettled(PolicyField field) =>
        _choices.Has(field)
        || ReaderOf(field) is not null
        || (field.InMonths is { } inMonths && ReaderOf(inMonths) is not null)
        || (field.Name is "age" or "birthDate" && HasAge(field.Insured));

    /// <summary>The column as the user can type it after <c>--map field=</c>.</summary>
    public string NameInOption(Column column)
    {
        var isPlain = column.Name.Length is > 0 and < 40 && column.Name.All(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '_');
        if (!isPlain || Columns.Count(other => other.Name == column.Name) > 1)
            return $"{column.Index + 1}";
        return column.Name.Contains(' ') ? $"\"{Fault.Excerpt(column.Name)}\"" : column.Name;
    }

    /// <summary>
    /// These headings are less sure, so the cells must agree: "Cara Pembayaran" may hold "Transfer", and "Status"
    /// "Married".
    /// </summary>
    private void TakeLaterHeadings(IReadOnlyList<Row> firstRows)
    {
        foreach (var field in PolicyField.All.Where(IsOpen))
        {
            string[][] ranks = field.IsOfIssue ? [field.Headings.Later] : [field.Headings.Certain, field.Headings.Loose];
            var found = ranks
                .Select(headings => Headed(headings).FindAll(column => new FieldReader(field, column, default, _forms).Suits(firstRows)))
                .FirstOrDefault(columns => columns.Count > 0) ?? [];

            // Of two columns for a field that can be left out, neither is read, and each gets a warning.
            if (found.Count == 1 || PolicyField.Required.Contains(field) || field is { IsTerm: true, IsOfIssue: false })
                TakeOnly(field, found);
        }

        Readers.Sort((one, other) => one.Field.Slot - other.Field.Slot);
    }

    /// <summary>A lender's or a pension fund's headings count only in a file that has such a product.</summary>
    private void TakeHeadingsOfProducts(IReadOnlyList<Row> firstRows, Func<ProductKind, bool> fileHas)
    {
        foreach (var field in PolicyField.All.Where(IsOpen))
        {
            // A lender's list may also be for level cover. Without its required columns it could not be read at all.
            var isRequired = PolicyField.Required.Contains(field);
            var ofLoans = Headed(field.Headings.ForLoans)
                .FindAll(_ => fileHas(ProductKind.Loan) || (isRequired && fileHas(ProductKind.Term)));
            var ofAnnuities = Headed(field.Headings.ForAnnuities).FindAll(_ => fileHas(ProductKind.Annuity));
            var found = ofLoans.Union(ofAnnuities).Where(column => new FieldReader(field, column, default, _forms).Suits(firstRows)).ToList();
            if (found.Count > 1 && field == PolicyField.Group)
                continue;
            TakeOnly(field, found);
            if (found is not [var column] || isRequired)
                continue;

            var reader = ReaderOf(field)!;
            if (ofLoans.Contains(column))
                reader.OnlyFor.Add(ProductKind.Loan);
            if (ofAnnuities.Contains(column))
                reader.OnlyFor.Add(ProductKind.Annuity);
        }

        Readers.Sort((one, other) => one.Field.Slot - other.Field.Slot);
    }

    private bool IsOpen(PolicyField field)
    {
        var inYears = PolicyField.OfIssue.FirstOrDefault(other => other.InMonths == field);
        var isOfAbsentLife = field.Insured > 0 && !HasAge(field.Insured);
        return !IsSettled(field) && !isOfAbsentLife && (inYears is null || !_choices.RulesOutColumn(inYears));
    }

    private void LeaveOutHalfAnExit()
    {
        if (ReaderOf(PolicyField.Status) is null || ReaderOf(PolicyField.ExitDate) is null)
            Readers.RemoveAll(reader => reader.Field == PolicyField.PaidUpSum);
        if (Readers.FindAll(reader => reader.Field == PolicyField.Status || reader.Field == PolicyField.ExitDate) is not [var half])
            return;
        if (half.Column is null)
            _doubts.Add(new Fault($"--set {half.Field.Label}", "status and exitDate go together; give the other with --map or --set"));
        HalfOfExit = half;
        Readers.Remove(half);
    }

    private List<Column> Headed(string[] headings) =>
        [.. Columns.Where(column => _free.TryGetValue(column, out var key) && headings.Contains(key))];

    private void TakeOnly(PolicyField field, List<Column> found)
    {
        if (found.Count > 1)
            _doubts.Add(new Fault(field.Label, $"could be {string.Join(" or ", found)}; choose with --map {field.Label}=NUMBER"));
        else if (found.Count == 1)
            Take(field, found[0]);
    }

    private void Take(PolicyField field, Column column)
    {
        Readers.Add(new FieldReader(field, column, default, _forms));
        _free.Remove(column);
    }

    private bool Has(string name, int? insured) => Readers.Exists(reader => reader.Field.Name == name && reader.Field.Insured == insured);

    private bool HasAge(int? insured) => Has("age", insured) || Has("birthDate", insured);

    private IEnumerable<Fault> Missing()
    {
        static Fault Lacks(string label, string what) => new(label, $"no column holds {what}; "
            + $"name its column with --map {label}=COLUMN, or give every row one value with --set {label}=VALUE");

        foreach (var field in PolicyField.Required.Where(field => ReaderOf(field) is null))
            yield return Lacks(field.Label, "this field");
        foreach (var age in PolicyField.All.Where(field => field.Name == "age" && !HasAge(field.Insured)))
        {
            if (age.Insured == 0 || Readers.Exists(reader => reader.Field.Insured >= age.Insured))
                yield return Lacks(age.Label, "the age at issue or the birth date");
        }
    }
}
