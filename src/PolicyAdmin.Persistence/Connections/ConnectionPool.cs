using System.Data.Common;
using System.Diagnostics;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Npgsql;

namespace PolicyAdmin.Persistence.Connections;

/// <summary>The connections for one kind of work. When all are in use, the next caller waits up to the connection string's <c>Timeout</c>.</summary>
internal sealed class ConnectionPool : IAsyncDisposable
{
    private static readonly TimeSpan LongestWaitForFullServer = TimeSpan.FromSeconds(5);

    public ConnectionPool(NpgsqlConnectionStringBuilder settings) => Source = NpgsqlDataSource.Create(settings);

    public NpgsqlDataSource Source { get; }

    public static ConnectionPool OfFixedSize(NpgsqlConnectionStringBuilder settings, int size) =>
        new(new NpgsqlConnectionStringBuilder(settings.ConnectionString) { MinPoolSize = 0, MaxPoolSize = size });

    public async ValueTask<NpgsqlConnection> OpenAsync(CancellationToken cancellation)
    {
        // A connection that failed to open holds nothing.
        var connection = Source.CreateConnection();
        await OpenAsync(connection, cancellation);
        return connection;
    }

    public NpgsqlConnection Open()
    {
        try
        {
            return Source.OpenConnection();
        }
        catch (NpgsqlException)
        {
            ForgetHosts();
            throw;
        }
    }

    /// <summary>Makes EF Core open its connections in the same way.</summary>
    public IInterceptor Interceptor() => new Opener(this);

    public ValueTask DisposeAsync() => Source.DisposeAsync();

    private async Task OpenAsync(DbConnection connection, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                await connection.OpenAsync(cancellation);
                return;
            }
            catch (NpgsqlException error)
            {
                ForgetHosts();
                if (error.SqlState != PostgresErrorCodes.TooManyConnections || Stopwatch.GetElapsedTime(started) > LongestWaitForFullServer)
                    throw;
            }

            await Task.Delay(Random.Shared.Next(50, 250), cancellation);
        }
    }

    /// <summary>With several hosts, the primary may be another one by now.</summary>
    private void ForgetHosts() => (Source as NpgsqlMultiHostDataSource)?.ClearDatabaseStates();

    private sealed class Opener(ConnectionPool pool) : DbConnectionInterceptor
    {
        public override async ValueTask<InterceptionResult> ConnectionOpeningAsync(
            DbConnection connection, ConnectionEventData eventData, InterceptionResult result, CancellationToken cancellationToken = default)
        {
            await pool.OpenAsync(connection, cancellationToken);
            return InterceptionResult.Suppress();
        }
    }
}
