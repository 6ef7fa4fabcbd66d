using AlcLang.Cli;

return Tool.Run(args, Terminal.OfProcess());
