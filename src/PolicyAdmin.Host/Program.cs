using PolicyAdmin.Host.Commands;

StandardStreams.EscapeControlCharacters();
return await CommandLine.RunAsync(args);
