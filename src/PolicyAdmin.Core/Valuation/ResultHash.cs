using System.Buffers;
using System.Globalization;
using System.Security.Cryptography;
using System.Text.Unicode;
using PolicyAdmin.Core.Catalog;

namespace PolicyAdmin.Core.Valuation;

/// <summary>
/// The SHA-256 of a run's rows as UTF-8 lines: policy number, method, currency and the calculated reserve in minor units, with tabs between.
/// Policies must be added in the order of their numbers' bytes; one policy's lines go by the method's name.
/// </summary>
public sealed class ResultHash : IDisposable
{
    private const int LongestLine = 1024;
    private const int BufferBytes = 64 * 1024;

    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly ArrayBufferWriter<byte> _lines = new(BufferBytes);

    public long Policies { get; private set; }

    public static void WriteLines(IBufferWriter<byte> lines, string policyNumber, string currency, MethodList methods, ReadOnlySpan<long> calculated)
    {
        foreach (var slot in methods.SlotsByName)
        {
            if (!Utf8.TryWrite(lines.GetSpan(LongestLine), CultureInfo.InvariantCulture, $"{policyNumber}\t{methods.Items[slot].JsonName()}\t{currency}\t{calculated[slot]}\n", out var written))
                throw new InvalidDataException("A stored policy number is longer than any that is accepted.");
            lines.Advance(written);
        }
    }

    public void Add(ValuedPolicy policy) => Add(policy.PolicyNumber, policy.Holding.Product.Currency, policy.Methods, policy.Calculated);

    public void Add(string policyNumber, string currency, MethodList methods, ReadOnlySpan<long> calculated)
    {
        Policies++;
        WriteLines(_lines, policyNumber, currency, methods, calculated);
        if (_lines.WrittenCount > BufferBytes / 2)
            Flush();
    }

    /// <summary>Adds what <see cref="WriteLines"/> wrote for so many policies.</summary>
    public void AddLines(ReadOnlySpan<byte> lines, long policies)
    {
        Flush();
        _hash.AppendData(lines);
        Policies += policies;
    }

    public string Finish()
    {
        Flush();
        return Convert.ToHexStringLower(_hash.GetHashAndReset());
    }

    public void Dispose() => _hash.Dispose();

    private void Flush()
    {
        _hash.AppendData(_lines.WrittenSpan);
        _lines.ResetWrittenCount();
    }
}
