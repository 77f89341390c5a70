using System.Buffers;
using System.Buffers.Binary;

namespace PolicyAdmin.Persistence.Journal;

/// <summary>A growing buffer in network byte order. It is pooled because a batch's would otherwise be megabytes of garbage.</summary>
internal sealed class PooledBytes : IBufferWriter<byte>, IDisposable
{
    // The shared pool keeps a buffer of every size for each thread that has used one.
    private static readonly ArrayPool<byte> Pool = ArrayPool<byte>.Create(maxArrayLength: 8 << 20, maxArraysPerBucket: 4);

    private byte[] _bytes = Pool.Rent(4096);

    public int Length { get; private set; }

    public Memory<byte> Written => _bytes.AsMemory(0, Length);

    /// <summary>Adds so many bytes, for the caller to fill.</summary>
    public Span<byte> Add(int count)
    {
        var added = GetSpan(count)[..count];
        Length += count;
        return added;
    }

    public Span<byte> GetSpan(int sizeHint = 0) => Reserve(sizeHint).AsSpan(Length);

    public Memory<byte> GetMemory(int sizeHint = 0) => Reserve(sizeHint).AsMemory(Length);

    public void Advance(int count) => Length += count;

    public void Write(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Add(bytes.Length));

    public void Int16(short value) => BinaryPrimitives.WriteInt16BigEndian(Add(2), value);

    public void Int32(int value) => BinaryPrimitives.WriteInt32BigEndian(Add(4), value);

    public void Int64(long value) => BinaryPrimitives.WriteInt64BigEndian(Add(8), value);

    public void Clear() => Length = 0;

    public void Dispose() => Pool.Return(_bytes);

    private byte[] Reserve(int count)
    {
        if (_bytes.Length - Length <= count)
        {
            var larger = Pool.Rent(Math.Max(Length + count + 1, 2 * _bytes.Length));
            Written.CopyTo(larger);
            Pool.Return(_bytes);
            _bytes = larger;
        }

        return _bytes;
    }
}
