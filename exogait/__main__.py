from exogait.cli import main

main()
