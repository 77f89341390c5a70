using System.Buffers;
using System.Globalization;
using System.Security.Cryptography;
using System.Text.Json;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>Makes the <c>PolicyIssued</c> event of a row, and a second event where it has ended or been made paid up.</summary>
/// <param name="readers">In the order of <see cref="PolicyField.All"/>.</param>
/// <param name="products">The catalog's products.</param>
/// <param name="read">Reads a field from a row.</param>
/// <param name="terms">Settles each row's terms.</param>
/// <param name="exits">Null where the file has no status.</param>
/// <param name="checks">Null for the reading of release 0.1.0, which had no loans or annuities.</param>
internal sealed class RowEvents(
    List<FieldReader> readers,
    ProductCodes products,
    Func<FieldReader, Row, FieldValue> read,
    Terms terms,
    Exits? exits = null,
    CrossChecks? checks = null)
{
    private readonly RowValues _values = new();
    private readonly ArrayBufferWriter<byte> _buffer = new(512);

    public RowRecord Make(Row row)
    {
        ReadCells(row);
        terms.Settle(_values);
        Annuities.Settle(_values);
        SinglePremiums.Settle(_values);
        if (_values.Text(PolicyField.InterestMethod) is { } method)
            Repayments.CheckInterest(_values, method);
        checks?.Apply(_values, row);
        var reason = _values.Faults.Count == 0 ? exits?.ReasonOf(_values, row) : null;
        var sumAssured = _values.Text(PolicyField.SumAssured) is { } amount
            ? decimal.Parse(amount, CultureInfo.InvariantCulture)
            : default(decimal?);
        if (_values.Faults.Count > 0)
            return new RowRecord(row.Line, default, [.. _values.Faults], sumAssured, _values.Product, row);
        return new RowRecord(row.Line, Issue(), [], sumAssured, _values.Product, row)
        {
            Exit = reason switch
            {
                null => default,
                Exits.PaidUp => PaidUp(),
                _ => Exit(reason),
            },
            IsInForce = _values.Text(PolicyField.Status) == Exits.InForce,
            Warnings = _values.Warnings.Count == 0 ? Array.Empty<string>() : [.. _values.Warnings],
        };
    }

    private void ReadCells(Row row)
    {
        _values.Clear();
        foreach (var reader in readers)
        {
            var field = reader.Field;
            if (!reader.Serves(_values.Product))
            {
                RefuseUnlessEmpty(reader, row);
                continue;
            }

            if (field == PolicyField.PaidUpSum && _values.Text(PolicyField.Status) != Exits.PaidUp)
                continue;
            var value = Amounts.InCurrency(read(reader, row), _values.Product?.Currency);
            if (value.Expected is not null && field == PolicyField.Status && reader.CellIn(row).Text is [not '#', ..] text && !Exits.MaySayEnded(text))
                value = new FieldValue(Exits.Unknown);
            if (value.Expected is not null && IsOnlyACheck(field))
                _values.Warnings.Add($"{field.Label}: {reader.CellIn(row).Quoted} is not a date, and was not used");
            else if (value.Expected is not null || (value.Text is null && PolicyField.Required.Contains(field)))
                _values.Refuse(field, $"found {new Cell(reader.CellIn(row).Shown).Quoted}; expected {value.Expected ?? "a value"}");
            if (field == PolicyField.ProductCode && value.Text is not null)
            {
                value = new FieldValue(products.AsInCatalog(value.Text));
                _values.Product = products.Find(value.Text!);
            }

            _values[field] = value;
        }
    }

    /// <summary>A loan's rate on an endowment suggests the wrong product. A value that was set is for the rows that can use it.</summary>
    private void RefuseUnlessEmpty(FieldReader reader, Row row)
    {
        if (reader is not { Field.UsedBy: { } kind, Column: not null } || _values.Product is null || reader.IsBlankOrZero(reader.CellIn(row)))
            return;
        _values.Refuse(reader.Field, $"found {reader.CellIn(row).Quoted}, but product {_values.Text(PolicyField.ProductCode)} is not "
            + $"{(kind == ProductKind.Loan ? "cover on a loan" : "an annuity")}; expected an empty cell or 0");
    }

    /// <summary>Whether the fields before it have said all that this date could.</summary>
    private bool IsOnlyACheck(PolicyField field) =>
        field == PolicyField.EndDate
            ? _values.Product is { IsWholeLife: true } || (_values.Text(PolicyField.TermYears) ?? _values.Text(PolicyField.TermMonths)) is not null
            : field == PolicyField.ExitDate && _values.Text(PolicyField.Status) == Exits.InForce;

    private byte[] Issue()
    {
        using var json = Begin("PolicyIssued");
        WriteFields(json, PolicyField.OfIssue, insured: null);
        WriteFields(json, PolicyField.AddedToIssue, insured: null);
        json.WriteStartArray("insureds");
        for (var insured = 0; insured < PolicyField.MostInsureds; insured++)
        {
            if (insured > 0 && !HasCells(insured))
                continue;
            json.WriteStartObject();
            WriteFields(json, PolicyField.OfIssue, insured);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        return End(json);
    }

    private byte[] Exit(string reason)
    {
        using var json = Begin("PolicyTerminated");
        json.WriteString("policyNumber", _values.Text(PolicyField.PolicyNumber));
        json.WriteString("effectiveDate", _values.Text(PolicyField.ExitDate));
        json.WriteString("reason", reason);
        return End(json);
    }

    private byte[] PaidUp()
    {
        using var json = Begin("PolicyChanged");
        json.WriteString("policyNumber", _values.Text(PolicyField.PolicyNumber));
        json.WriteString("effectiveDate", _values.Text(PolicyField.ExitDate));
        json.WriteString("change", Exits.PaidUp);
        json.WriteString("sumAssured", _values.Text(PolicyField.PaidUpSum));
        return End(json);
    }

    private Utf8JsonWriter Begin(string type)
    {
        _buffer.ResetWrittenCount();
        var json = new Utf8JsonWriter(_buffer, new JsonWriterOptions { Encoder = JsonOutput.Options.Encoder, SkipValidation = true });
        json.WriteStartObject();
        json.WriteString("type", type);
        return json;
    }

    /// <summary>The id is made from all that comes before it, so the same row always gives the same event.</summary>
    private byte[] End(Utf8JsonWriter json)
    {
        json.Flush();
        json.WriteString("eventId", "import-" + Convert.ToHexStringLower(SHA256.HashData(_buffer.WrittenSpan), 0, 16));
        json.WriteEndObject();
        json.Flush();
        return _buffer.WrittenSpan.ToArray();
    }

    /// <summary>Neither a value that was set for every row nor a reference of NULL gives a single-life row a second life.</summary>
    private bool HasCells(int insured)
    {
        foreach (var reader in readers)
        {
            if (reader.Field.Insured != insured || _values.Text(reader.Field) is not { } text || Vocabulary.MeansNoValue(text))
                continue;
            if (reader.Column is not null || reader.Field.Kind is FieldKind.Years or FieldKind.Date)
                return true;
        }

        return false;
    }

    private void WriteFields(Utf8JsonWriter json, IReadOnlyList<PolicyField> fields, int? insured)
    {
        for (var index = 0; index < fields.Count; index++)
        {
            var field = fields[index];
            if (field.Insured != insured || _values.Text(field) is not { } value)
                continue;
            json.WritePropertyName(field.Name);
            if (field.Kind is FieldKind.Years or FieldKind.Frequency or FieldKind.Percent or FieldKind.Rate or FieldKind.Period)
                json.WriteRawValue(value, skipInputValidation: true);
            else
                json.WriteStringValue(value);
        }
    }
}
