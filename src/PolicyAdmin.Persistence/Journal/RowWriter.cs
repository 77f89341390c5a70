using System.Buffers.Binary;
using System.Text;

namespace PolicyAdmin.Persistence.Journal;

/// <summary>
/// Writes a row's fields in PostgreSQL's binary form twice over: for COPY, and for the chain as <c>record_send</c> will give them back.
/// Npgsql's importer cannot show the bytes that it sends, and the chain must be over exactly those.
/// </summary>
internal readonly struct RowWriter(PooledBytes copy, PooledBytes hashed)
{
    private const int BoolOid = 16, Int64Oid = 20, Int16Oid = 21, Int32Oid = 23, TextOid = 25, DoubleOid = 701, DateOid = 1082, InstantOid = 1184;
    private const int Int16ArrayOid = 1005, Int32ArrayOid = 1007, TextArrayOid = 1009, Int64ArrayOid = 1016, DoubleArrayOid = 1022;

    private static readonly DateTimeOffset Epoch = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public RowWriter Bool(bool value) => Field(BoolOid, value, static (bytes, value) => bytes.Add(1)[0] = value ? (byte)1 : (byte)0);

    public RowWriter Int16(short value) => Field(Int16Oid, value, static (bytes, value) => bytes.Int16(value));

    public RowWriter Int32(int value) => Field(Int32Oid, value, static (bytes, value) => bytes.Int32(value));

    public RowWriter Int64(long? value) => value is null ? Null(Int64Oid) : Field(Int64Oid, value.Value, static (bytes, value) => bytes.Int64(value));

    public RowWriter Date(DateOnly value) => Field(DateOid, value.DayNumber - DateOnly.FromDateTime(Epoch.DateTime).DayNumber, static (bytes, days) => bytes.Int32(days));

    public RowWriter Instant(DateTimeOffset value) => Field(InstantOid, (value - Epoch).Ticks / TimeSpan.TicksPerMicrosecond, static (bytes, micros) => bytes.Int64(micros));

    public RowWriter Text(string? value) => value is null ? Null(TextOid) : Field(TextOid, value, WriteText);

    public RowWriter Array(short[]? values) =>
        values is null ? Null(Int16ArrayOid) : Array(Int16ArrayOid, Int16Oid, values, static (bytes, value) => bytes.Int16(value));

    public RowWriter Array(int[] values) => Array(Int32ArrayOid, Int32Oid, values, static (bytes, value) => bytes.Int32(value));

    public RowWriter Array(long[]? values) =>
        values is null ? Null(Int64ArrayOid) : Array(Int64ArrayOid, Int64Oid, values, static (bytes, value) => bytes.Int64(value));

    public RowWriter Array(string[] values) => Array(TextArrayOid, TextOid, values, WriteText);

    public RowWriter Array(double[]? values) =>
        values is null ? Null(DoubleArrayOid) : Array(DoubleArrayOid, DoubleOid, values, static (bytes, value) => bytes.Int64(BitConverter.DoubleToInt64Bits(value)));

    private static void WriteText(PooledBytes bytes, string text) => Encoding.UTF8.GetBytes(text, bytes.Add(Encoding.UTF8.GetByteCount(text)));

    private static void WriteWithLength<T>(PooledBytes bytes, T value, Action<PooledBytes, T> write)
    {
        var start = bytes.Length;
        bytes.Add(4);
        write(bytes, value);
        BinaryPrimitives.WriteInt32BigEndian(bytes.Written.Span[start..], bytes.Length - start - 4);
    }

    private RowWriter Array<T>(int arrayOid, int elementOid, T[] values, Action<PooledBytes, T> write) => Field(arrayOid, values, (bytes, elements) =>
    {
        // Dimensions (an empty array has none), whether any element is null, the element type, then the length and the first index.
        bytes.Int32(elements.Length == 0 ? 0 : 1);
        bytes.Int32(0);
        bytes.Int32(elementOid);
        if (elements.Length > 0)
        {
            bytes.Int32(elements.Length);
            bytes.Int32(1);
        }

        foreach (var element in elements)
            WriteWithLength(bytes, element, write);
    });

    private RowWriter Field<T>(int oid, T value, Action<PooledBytes, T> write)
    {
        var start = copy.Length;
        WriteWithLength(copy, value, write);
        hashed.Int32(oid);
        hashed.Write(copy.Written.Span[start..]);
        return this;
    }

    private RowWriter Null(int oid)
    {
        copy.Int32(-1);
        hashed.Int32(oid);
        hashed.Int32(-1);
        return this;
    }
}
