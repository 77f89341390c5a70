using PolicyAdmin.Host.Commands;

return await CommandLine.RunAsync(args);
