#![no_main]
ararat_fuzz::target!(backup_contents);
