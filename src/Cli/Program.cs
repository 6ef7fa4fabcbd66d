using AlcLang.Cli;
using AlcLang.Cli.Loading;

var profile = StartupProfile.Begin(args, CacheFiles.UsersFolder());
int code = Tool.Run(args, Terminal.OfProcess(profile));
profile?.End(keeps: code is ExitCode.Done or ExitCode.NoOptimum);
return code;
