using System.Globalization;
using System.Text;
using System.Text.Json;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>Events as JSON Lines, or as one JSON value or array. Each goes to intake as it is.</summary>
internal sealed class EventFile : ImportFile
{
    private readonly JsonSplitter _splitter;
    private readonly ProductCodes _products;
    private readonly bool _isLines;

    public EventFile(Stream stream, ImportOptions options, ProductCodes products, CancellationToken cancellation)
        : base(stream)
    {
        if (options.Map.Count + options.Set.Count > 0 || options.Sheet is not null)
            throw new InputRefusedException("", "--map, --set and --sheet are for CSV and Excel; events in JSON are taken as they are");
        (_splitter, _products) = (new JsonSplitter(stream), products);
        long Count(IEnumerable<JsonPiece> pieces) => pieces.LongCount(_ => !cancellation.IsCancellationRequested);

        var saysLines = Path.GetExtension(options.Name).ToLowerInvariant() is ".jsonl" or ".ndjson";
        long? count = null;
        try
        {
            if (TextFile.FirstCharacter(stream) == '[' || !IsWhole(_splitter.Lines().FirstOrDefault().Json.Span))
                count = Count(_splitter.Values());
        }
        catch (InputRefusedException) when (saysLines)
        {
            // Then the first line is just a bad event, and must cost only itself.
        }

        _isLines = count is null;
        count ??= Count(_splitter.Lines());
        cancellation.ThrowIfCancellationRequested();
        Plan = new ImportPlan(_isLines ? "JSON Lines" : "JSON", count > 0 ? count.Value : throw new InputRefusedException("", "the file has no events"), [], [], []);
    }

    public override ImportPlan Plan { get; }

    public override string RefusalsExtension => ".jsonl";

    public override IEnumerable<ImportRecord> Records() => (_isLines ? _splitter.Lines() : _splitter.Values()).Select(piece =>
    {
        var (sumAssured, productCode) = Issue(piece.Json.Span);
        return new ImportRecord(piece.Line, piece.Json, [], sumAssured, productCode is null ? null : _products.Find(productCode));
    });

    public override void WriteRefused(Stream output, ImportRecord record, string reason, bool isFirst)
    {
        var json = record.Json.ToArray();
        json.AsSpan().Replace((byte)'\n', (byte)' ');
        json.AsSpan().Replace((byte)'\r', (byte)' ');
        output.Write([.. Encoding.UTF8.GetBytes($"# line {record.Line}: {reason.ReplaceLineEndings(" ")}\n"), .. json, (byte)'\n']);
    }

    private static bool IsWhole(ReadOnlySpan<byte> line)
    {
        try
        {
            var json = new Utf8JsonReader(line);
            return json.Read() && json.TrySkip() && !json.Read();
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>Case, _, - and spaces make no difference, as in intake.</summary>
    private static bool IsSameName(ReadOnlySpan<byte> written, ReadOnlySpan<byte> name)
    {
        var matched = 0;
        foreach (var letter in written)
        {
            if (letter is (byte)'_' or (byte)'-' or (byte)' ')
                continue;
            if (matched == name.Length || char.ToLowerInvariant((char)letter) != char.ToLowerInvariant((char)name[matched]))
                return false;
            matched++;
        }

        return matched == name.Length;
    }

    /// <summary>A glance for the totals only. Intake does the reading that counts.</summary>
    private static (decimal? SumAssured, string? ProductCode) Issue(ReadOnlySpan<byte> bytes)
    {
        var (isIssue, sumAssured, productCode) = (false, default(decimal?), default(string));
        try
        {
            var json = new Utf8JsonReader(bytes);
            for (json.Read(); json.Read() && json.TokenType == JsonTokenType.PropertyName; json.Skip())
            {
                var name = json.ValueSpan;
                json.Read();
                if (json.TokenType == JsonTokenType.Null)
                    continue;
                if (IsSameName(name, "type"u8))
                    isIssue = IsSameName(json.ValueSpan, "PolicyIssued"u8);
                else if (IsSameName(name, "productCode"u8))
                    productCode = json.GetString()?.Trim();
                else if (IsSameName(name, "sumAssured"u8) && decimal.TryParse(json.ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture, out var amount) && amount is >= 0 and <= 1e18m)
                    sumAssured = amount;
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return (null, null);
        }

        return isIssue ? (sumAssured, productCode) : (null, null);
    }
}
