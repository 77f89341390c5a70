using System.CommandLine;
using PolicyAdmin.Host.Commands.Options;
using PolicyAdmin.Host.Commands.Output;
using PolicyAdmin.Host.Wiring;

namespace PolicyAdmin.Host.Commands.Books;

internal static class KeyCommands
{
    public static Command Keys() => Terminal.Command("keys", "Manages the keys of the API.", "keys list").With(Create(), List(), Revoke());

    private static Command Create()
    {
        var name = new Option<string>("--name") { Description = "Who or what holds the key; the journal names it.", Required = true };
        var role = StrictOption.Choice<Role>("--role", "What the key may do.");
        role.Required = true;
        var command = Terminal.Command("create", "Makes a key and prints it, this once.", "keys create --name underwriting --role issuer");
        return command.With(name, role).OnBook(
            async (book, parsed, cancellation) =>
            {
                var holder = parsed.GetRequiredValue(name);
                var itsRole = parsed.GetValue(role).GetValueOrDefault();
                return new { Name = holder, Role = itsRole, Key = await book.Get<ApiKeys>().CreateAsync(holder, itsRole, cancellation) };
            },
            created => Console.WriteLine(created.Key));
    }

    private static Command List() => Terminal.Command("list", "Lists the keys, revoked ones too.", "keys list").OnBook(
        async (book, _, cancellation) => new Page<ApiKey>(await book.Get<ApiKeys>().ListAsync(cancellation)),
        keys => Terminal.WriteTable(null, ["Name", "Role", "Created", "Revoked"], keys.Items.Select(key =>
            new object?[] { key.Name, key.Role, key.CreatedAt, key.RevokedAt })));

    private static Command Revoke()
    {
        var name = new Argument<string>("NAME") { Description = "The key's name." };
        return Terminal.Command("revoke", "Revokes a key, at once.", "keys revoke underwriting").With(name).OnBook(
            async (book, parsed, cancellation) =>
            {
                await book.Get<ApiKeys>().RevokeAsync(parsed.GetRequiredValue(name), cancellation);
                return new { Revoked = parsed.GetRequiredValue(name) };
            },
            result => Console.WriteLine($"Revoked {result.Revoked}."));
    }
}
