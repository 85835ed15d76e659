from uptower.cli import main

main()
