from symfuzz.cli import main

main(prog_name="symfuzz")
