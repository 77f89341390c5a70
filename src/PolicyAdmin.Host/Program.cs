using PolicyAdmin.Host.Commands;
using PolicyAdmin.Host.Commands.Output;

StandardStreams.EscapeControlCharacters();
return await CommandLine.RunAsync(args);
