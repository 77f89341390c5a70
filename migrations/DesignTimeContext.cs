using Microsoft.EntityFrameworkCore.Design;
using Npgsql;
using PolicyAdmin.Persistence.Model;

namespace PolicyAdmin.Migrations;

/// <summary>Lets <c>dotnet ef migrations add</c> see the model. It connects to nothing.</summary>
internal sealed class DesignTimeContext : IDesignTimeDbContextFactory<LedgerContext>
{
    public LedgerContext CreateDbContext(string[] args) => new(LedgerContext.Options(NpgsqlDataSource.Create("Host=localhost")));
}
