using System.Linq.Expressions;
using System.Reflection;
using System.Text.Json;
using Npgsql;

namespace PolicyAdmin.Persistence.Queries;

/// <summary>
/// Reads a record from a row of plain SQL, by EF Core's rule: <c>PolicyNumber</c> comes from the column <c>policy_number</c>.
/// A record inside it comes from the same row, and an enum from its name. A plain value comes from the only column.
/// </summary>
internal static class RowReader<T>
{
    private static readonly Lazy<(string[] Columns, Func<NpgsqlDataReader, int[], T> Read)> Compiled = new(Compile);

    /// <summary>Finds the columns once, for all the rows of a result.</summary>
    public static Func<T> For(NpgsqlDataReader reader)
    {
        if (!IsRecord(typeof(T)))
            return () => reader.GetFieldValue<T>(0);

        var (columns, read) = Compiled.Value;
        var ordinals = Array.ConvertAll(columns, reader.GetOrdinal);
        return () => read(reader, ordinals);
    }

    private static bool IsRecord(Type type) => !type.IsEnum && type.FullName!.StartsWith("PolicyAdmin.", StringComparison.Ordinal);

    // Compiled, because a run reads millions of rows, and reflection would box each of their values.
    private static (string[], Func<NpgsqlDataReader, int[], T>) Compile()
    {
        var reader = Expression.Parameter(typeof(NpgsqlDataReader));
        var ordinals = Expression.Parameter(typeof(int[]));
        var nullability = new NullabilityInfoContext();
        var columns = new List<string>();
        var read = Expression.Lambda<Func<NpgsqlDataReader, int[], T>>(Record(typeof(T)), reader, ordinals).Compile();
        return ([.. columns], read);

        Expression Record(Type type)
        {
            var constructor = type.GetConstructors().Single();
            if (constructor.GetParameters() is [_, ..] parameters)
                return Expression.New(constructor, parameters.Select(one => Value(one.Name!, nullability.Create(one))));

            var properties = type.GetProperties().Where(one => one.CanWrite);
            return Expression.MemberInit(
                Expression.New(constructor), properties.Select(one => Expression.Bind(one, Value(one.Name, nullability.Create(one)))));
        }

        Expression Value(string name, NullabilityInfo member)
        {
            if (IsRecord(member.Type))
                return Record(member.Type);

            var ordinal = Expression.ArrayIndex(ordinals, Expression.Constant(columns.Count));
            columns.Add(JsonNamingPolicy.SnakeCaseLower.ConvertName(name));
            Expression Get(Type type) => Expression.Call(reader, nameof(NpgsqlDataReader.GetFieldValue), [type], ordinal);
            if (member.Type.IsEnum)
                return Expression.Call(typeof(Enum), nameof(Enum.Parse), [member.Type], Get(typeof(string)), Expression.Constant(true));
            if (member.ReadState != NullabilityState.Nullable)
                return Get(member.Type);

            var isNull = Expression.Call(reader, nameof(NpgsqlDataReader.IsDBNull), [], ordinal);
            return Expression.Condition(isNull, Expression.Default(member.Type), Get(member.Type));
        }
    }
}
