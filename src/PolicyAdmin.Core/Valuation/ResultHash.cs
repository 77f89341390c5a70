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

    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly byte[] _buffer = new byte[64 * 1024];
    private int _length;

    public long Policies { get; private set; }

    public void Add(ValuedPolicy policy) => Add(policy.PolicyNumber, policy.Holding.Product.Currency, policy.Methods, policy.Calculated);

    public void Add(string policyNumber, string currency, MethodList methods, ReadOnlySpan<long> calculated)
    {
        Policies++;
        foreach (var slot in methods.SlotsByName)
        {
            if (_buffer.Length - _length < LongestLine)
                Flush();
            if (!Utf8.TryWrite(_buffer.AsSpan(_length), CultureInfo.InvariantCulture, $"{policyNumber}\t{methods.Items[slot].JsonName()}\t{currency}\t{calculated[slot]}\n", out var written))
                throw new InvalidDataException("A stored policy number is longer than any that is accepted.");
            _length += written;
        }
    }

    public string Finish()
    {
        Flush();
        return Convert.ToHexStringLower(_hash.GetHashAndReset());
    }

    public void Dispose() => _hash.Dispose();

    private void Flush()
    {
        _hash.AppendData(_buffer, 0, _length);
        _length = 0;
    }
}
