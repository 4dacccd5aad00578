from mcc.cli.app import main

main()
