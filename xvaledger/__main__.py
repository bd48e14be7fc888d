from xvaledger.cli import main

main()
