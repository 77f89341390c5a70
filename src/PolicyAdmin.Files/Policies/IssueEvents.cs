using System.Buffers;
using System.Globalization;
using System.Security.Cryptography;
using System.Text.Json;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>Makes the <c>PolicyIssued</c> event of a row.</summary>
internal sealed class IssueEvents(ColumnMapping mapping, Func<string, ProductFacts?> products)
{
    /// <summary>Other systems write whole life as a term that runs to about this age.</summary>
    public const int EndOfLife = 99;

    private static readonly Dictionary<PolicyField, int> Slots = PolicyField.All.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
    private static readonly PolicyField FirstAge = PolicyField.Named("age", "");
    private static readonly PolicyField FirstBirthDate = PolicyField.Named("birthDate", "");

    private readonly string?[] _values = new string?[PolicyField.All.Count];
    private readonly ArrayBufferWriter<byte> _buffer = new(512);

    public long TermsLeftOut { get; private set; }

    private ref string? this[PolicyField field] => ref _values[Slots[field]];

    public ImportRecord Make(Row row)
    {
        Array.Clear(_values);
        var faults = new List<Fault>();
        ProductFacts? product = null;
        foreach (var reader in mapping.Readers)
        {
            var (field, cell) = (reader.Field, reader.CellIn(row));
            var value = reader.Read(cell);
            if (value.Currency is { } sign && product is not null && !Vocabulary.Fits(sign, product.Currency))
                value = new FieldValue(null, $"an amount in {product.Currency}, the product's currency, and not in {sign}");
            if (value.Expected is not null || (value.Text is null && PolicyField.Required.Contains(field)))
                faults.Add(new Fault(field.Label, $"found {cell.Quoted}; expected {value.Expected ?? "a value"}"));
            this[field] = value.Text;
            if (field == PolicyField.ProductCode && value.Text is not null)
                product = products(value.Text);
        }

        ReadSinglePremium(faults);
        if (product is { IsWholeLife: true })
            ReadTermForLife();
        var sumAssured = this[PolicyField.SumAssured] is { } amount ? decimal.Parse(amount, CultureInfo.InvariantCulture) : default(decimal?);
        return new ImportRecord(row.Line, faults.Count == 0 ? Json() : default, faults, sumAssured, product, row);
    }

    private static int? Whole(string? text) => text is null ? null : int.Parse(text, CultureInfo.InvariantCulture);

    private void ReadSinglePremium(List<Fault> faults)
    {
        if (this[PolicyField.PaymentsPerYear] != Vocabulary.SinglePremium)
            return;
        if (this[PolicyField.PremiumYears] is not (null or "0" or "1"))
            faults.Add(new Fault(PolicyField.PremiumYears.Label, $"found {this[PolicyField.PremiumYears]}; expected 1 or nothing with a single premium"));
        this[PolicyField.PaymentsPerYear] = this[PolicyField.PremiumYears] = "1";
    }

    /// <summary>A shorter term stays, so that intake refuses a term policy that was given the wrong product.</summary>
    private void ReadTermForLife()
    {
        var age = Whole(this[FirstAge]) ?? (Whole(this[PolicyField.IssueDate]?[..4]) - Whole(this[FirstBirthDate]?[..4]));
        if (Whole(this[PolicyField.TermYears]) is not { } term || !(term == 0 || term + age >= EndOfLife))
            return;
        if (this[PolicyField.PremiumYears] == this[PolicyField.TermYears])
            this[PolicyField.PremiumYears] = null;
        this[PolicyField.TermYears] = null;
        TermsLeftOut++;
    }

    private byte[] Json()
    {
        _buffer.ResetWrittenCount();
        using var json = new Utf8JsonWriter(_buffer, new JsonWriterOptions { Encoder = JsonOutput.Options.Encoder, SkipValidation = true });
        json.WriteStartObject();
        json.WriteString("type", "PolicyIssued");
        WriteFields(json, null);
        json.WriteStartArray("insureds");
        for (var insured = 0; insured < PolicyField.MostInsureds; insured++)
        {
            if (insured > 0 && !HasCells(insured))
                continue;
            json.WriteStartObject();
            WriteFields(json, insured);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.Flush();
        json.WriteString("eventId", "import-" + Convert.ToHexStringLower(SHA256.HashData(_buffer.WrittenSpan), 0, 16));
        json.WriteEndObject();
        json.Flush();
        return _buffer.WrittenSpan.ToArray();
    }

    /// <summary>A value that was set for every row does not by itself give a single-life row a second life.</summary>
    private bool HasCells(int insured)
    {
        foreach (var reader in mapping.Readers)
        {
            if (reader.Field.Insured == insured && this[reader.Field] is not null && (reader.Column is not null || reader.Field.Kind is FieldKind.Years or FieldKind.Date))
                return true;
        }

        return false;
    }

    private void WriteFields(Utf8JsonWriter json, int? insured)
    {
        for (var slot = 0; slot < _values.Length; slot++)
        {
            if (_values[slot] is not { } value || PolicyField.All[slot] is not { } field || field.Insured != insured)
                continue;
            json.WritePropertyName(field.Name);
            if (field.Kind is FieldKind.Years or FieldKind.Frequency or FieldKind.Percent)
                json.WriteRawValue(value, skipInputValidation: true);
            else
                json.WriteStringValue(value);
        }
    }
}
